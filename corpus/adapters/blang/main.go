// An adapter for blang/semver.
package main

import (
	"encoding/json"
	"fmt"
	"os"

	"github.com/blang/semver/v4"
)

type request struct {
	Dialect, Constraint string
	Versions, Options   []string
}

func answer(r request) (result map[string]any) {
	for _, option := range r.Options {
		if option != "bug-compatible" {
			return map[string]any{"unsupported": true}
		}
	}
	if r.Dialect != "blang" {
		return map[string]any{"unsupported": true}
	}
	// The library accepts "1.0.0 || || 2.0.0", and then panics on it.
	defer func() {
		if cause := recover(); cause != nil {
			result = map[string]any{"valid": false, "error": fmt.Sprint(cause)}
		}
	}()
	matches, err := semver.ParseRange(r.Constraint)
	if err != nil {
		return map[string]any{"valid": false, "error": err.Error()}
	}
	marks := ""
	for _, text := range r.Versions {
		if version, err := semver.Parse(text); err != nil {
			marks += "-"
		} else if matches(version) {
			marks += "1"
		} else {
			marks += "0"
		}
	}
	return map[string]any{"valid": true, "matches": marks}
}

func main() {
	in, out := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	for {
		var r request
		if in.Decode(&r) != nil || out.Encode(answer(r)) != nil {
			return
		}
	}
}
