// An adapter for hashicorp/go-version.
package main

import (
	"github.com/hashicorp/go-version"

	"../goprotocol"
)

func main() {
	goprotocol.Serve(map[string]goprotocol.Library{
		"hashicorp": goprotocol.Of(version.NewConstraint, version.NewVersion, version.Constraints.Check),
	})
}
