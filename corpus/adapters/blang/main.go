// An adapter for blang/semver.
package main

import (
	"github.com/blang/semver/v4"

	"../goprotocol"
)

func main() {
	check := func(matches semver.Range, version semver.Version) bool { return matches(version) }
	goprotocol.Serve(map[string]goprotocol.Library{
		"blang": goprotocol.Of(semver.ParseRange, semver.Parse, check),
	})
}
