<?php
// An adapter for composer/semver, as Debian's php-composer-semver installs it.
declare(strict_types=1);

require "Composer/Semver/autoload.php";

use Composer\Semver\Semver;
use Composer\Semver\VersionParser;

/**
 * @param array<string, mixed> $request
 * @return array<string, mixed>
 */
function answer(array $request): array
{
    if ($request["dialect"] !== "composer" || array_diff($request["options"] ?? [], ["bug-compatible"])) {
        return ["unsupported" => true];
    }
    try {
        (new VersionParser())->parseConstraints($request["constraint"]);
    } catch (UnexpectedValueException $error) {
        return ["valid" => false, "error" => $error->getMessage()];
    }
    $mark = function (string $version) use ($request): string {
        try {
            return Semver::satisfies($version, $request["constraint"]) ? "1" : "0";
        } catch (UnexpectedValueException) {
            return "-";
        }
    };
    return ["valid" => true, "matches" => implode(array_map($mark, $request["versions"]))];
}

while (($line = fgets(STDIN)) !== false) {
    echo json_encode(answer(json_decode($line, true)), JSON_INVALID_UTF8_SUBSTITUTE), "\n";
}
