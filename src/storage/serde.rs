//! Serde: a version is its text, and a constraint is its text, dialect and options.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{stored_constraint, stored_version, version_text};
use crate::{Constraint, Options, RelaxedVersion, Version};

impl Serialize for Version {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&version_text(self))
    }
}

impl<'de> Deserialize<'de> for Version {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Version, D::Error> {
        stored_version(&String::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

impl Serialize for RelaxedVersion {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

impl<'de> Deserialize<'de> for RelaxedVersion {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<RelaxedVersion, D::Error> {
        Ok(RelaxedVersion::new(&String::deserialize(deserializer)?))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Constraint")]
struct Stored {
    dialect: String,
    constraint: String,
    #[serde(default)]
    options: Vec<String>,
}

impl Serialize for Constraint {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let options = self.options().names().map(str::to_owned).collect();
        Stored { dialect: self.dialect().to_string(), constraint: self.to_string(), options }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Constraint {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Constraint, D::Error> {
        let Stored { dialect, constraint, options } = Stored::deserialize(deserializer)?;
        stored_constraint(&constraint, &dialect, options.iter().map(String::as_str), Options::new())
            .map_err(D::Error::custom)
    }
}
