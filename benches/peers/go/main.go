// Times the Go libraries that Debian packages on a list and a constraint, for benches/table.
package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	masterminds "github.com/Masterminds/semver"
	aqua "github.com/aquasecurity/go-version/pkg/semver"
	blang "github.com/blang/semver/v4"
)

// measure gives the median of three runs, in nanoseconds for each item.
func measure(items int, work func(index int)) float64 {
	var runs []float64
	for range 3 {
		start := time.Now()
		for index := range items {
			work(index)
		}
		runs = append(runs, float64(time.Since(start).Nanoseconds())/float64(items))
	}
	slices.Sort(runs)
	return runs[1]
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func report[V any](name string, lines []string, parse func(string) (V, error), compile func() func(V) bool) {
	versions, count, matches := make([]V, len(lines)), 0, compile()
	parsing := measure(len(lines), func(index int) { versions[index] = must(parse(lines[index])) })
	compiling := measure(20000, func(int) { compile() })
	matching := measure(len(versions), func(index int) {
		if matches(versions[index]) {
			count++
		}
	})
	fmt.Printf("%s\t%d\t%f\t%f\t%f\n", name, count/3, parsing, compiling, matching)
}

func main() {
	lines, constraint := strings.Fields(string(must(os.ReadFile(os.Args[1])))), os.Args[2]
	report("blang", lines, blang.Parse, func() func(blang.Version) bool {
		return must(blang.ParseRange(constraint))
	})
	report("Masterminds", lines, masterminds.NewVersion, func() func(*masterminds.Version) bool {
		return must(masterminds.NewConstraint(constraint)).Check
	})
	report("aquasecurity", lines, aqua.Parse, func() func(aqua.Version) bool {
		return must(aqua.NewConstraints(constraint)).Check
	})
}
