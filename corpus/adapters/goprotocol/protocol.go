// Package goprotocol speaks the protocol for the adapters that are written in Go.
package goprotocol

import (
	"encoding/json"
	"fmt"
	"os"
)

type request struct {
	Dialect, Constraint string
	Versions, Options   []string
}

// Library gives a mark for each version, or the error with which it refuses the constraint.
type Library func(constraint string, versions []string) (string, error)

// Of makes a Library of its two parsers and its test.
func Of[C, V any](
	constraint func(string) (C, error), version func(string) (V, error), check func(C, V) bool,
) Library {
	return func(text string, versions []string) (string, error) {
		parsed, err := constraint(text)
		if err != nil {
			return "", err
		}
		marks := ""
		for _, text := range versions {
			if candidate, err := version(text); err != nil {
				marks += "-"
			} else if check(parsed, candidate) {
				marks += "1"
			} else {
				marks += "0"
			}
		}
		return marks, nil
	}
}

func answer(libraries map[string]Library, r request) (result map[string]any) {
	library, isKnown := libraries[r.Dialect]
	for _, option := range r.Options {
		isKnown = isKnown && option == "bug-compatible"
	}
	if !isKnown {
		return map[string]any{"unsupported": true}
	}
	// blang accepts "1.0.0 || || 2.0.0", and then panics on it.
	defer func() {
		if cause := recover(); cause != nil {
			result = map[string]any{"valid": false, "error": fmt.Sprint(cause)}
		}
	}()
	marks, err := library(r.Constraint, r.Versions)
	if err != nil {
		return map[string]any{"valid": false, "error": err.Error()}
	}
	return map[string]any{"valid": true, "matches": marks}
}

// Serve answers the requests on standard input, each with the library of its dialect.
func Serve(libraries map[string]Library) {
	in, out := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	for {
		var r request
		if in.Decode(&r) != nil || out.Encode(answer(libraries, r)) != nil {
			return
		}
	}
}
