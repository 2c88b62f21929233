// An adapter for both packages of aquasecurity/go-version.
package main

import (
	"github.com/aquasecurity/go-version/pkg/semver"
	"github.com/aquasecurity/go-version/pkg/version"

	"../goprotocol"
)

func main() {
	strict := func(text string) (semver.Constraints, error) { return semver.NewConstraints(text) }
	generic := func(text string) (version.Constraints, error) { return version.NewConstraints(text) }
	goprotocol.Serve(map[string]goprotocol.Library{
		"aqua-semver":  goprotocol.Of(strict, semver.Parse, semver.Constraints.Check),
		"aqua-version": goprotocol.Of(generic, version.Parse, version.Constraints.Check),
	})
}
