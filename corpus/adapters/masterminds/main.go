// An adapter for Masterminds/semver 3.
package main

import (
	"github.com/Masterminds/semver"

	"../goprotocol"
)

func main() {
	goprotocol.Serve(map[string]goprotocol.Library{
		"masterminds": goprotocol.Of(semver.NewConstraint, semver.NewVersion, (*semver.Constraints).Check),
	})
}
