// An adapter for the orders of golang.org/x/mod/semver and go/version. Neither has constraints, so the
// syntax here is the dialect's own, and a version of one kind is not compared with one of the other.
package main

import (
	"encoding/json"
	"go/version"
	"os"
	"regexp"
	"strings"

	"golang.org/x/mod/semver"
)

var term = regexp.MustCompile(`^[ \t]*(>=|<=|!=|>|<|=|)[ \t]*(\S+)[ \t]*$`)

func isGo(text string) bool     { return strings.HasPrefix(text, "go") }
func module(text string) string { return "v" + strings.TrimPrefix(text, "v") }
func valid(text string) bool    { return version.IsValid(text) || semver.IsValid(module(text)) }

func holds(text, op, bound string) bool {
	order := semver.Compare(module(text), module(bound))
	if isGo(text) {
		order = version.Compare(text, bound)
	}
	return strings.Contains([]string{" < <= != ", "  = <= >= ", " > >= != "}[order+1], " "+op+" ")
}

func answer(constraint string, versions []string) map[string]any {
	marks, toolchains := []byte(strings.Repeat("0", len(versions))), strings.Count(constraint, "go")
	for _, branch := range strings.Split(constraint, "||") {
		matching := []byte(strings.Repeat("1", len(versions)))
		for _, written := range strings.Split(branch, ",") {
			parts := term.FindStringSubmatch(written)
			if parts == nil || !valid(parts[2]) {
				return map[string]any{"valid": false, "error": written}
			}
			for at, text := range versions {
				if !valid(text) {
					marks[at], matching[at] = '-', '0'
				} else if isGo(text) != isGo(parts[2]) || isGo(text) != (toolchains > 0) {
					return map[string]any{"unsupported": true}
				} else if !holds(text, parts[1], parts[2]) {
					matching[at] = '0'
				}
			}
		}
		for at := range marks {
			if matching[at] == '1' {
				marks[at] = '1'
			}
		}
	}
	return map[string]any{"valid": true, "matches": string(marks)}
}

func main() {
	var request struct {
		Constraint string
		Versions   []string
	}
	for in, out := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout); in.Decode(&request) == nil; {
		out.Encode(answer(request.Constraint, request.Versions))
	}
}
