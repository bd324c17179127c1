package diagnose

import (
	"slices"
	"strings"
)

// Nearest gives the candidate that name most likely misspells, or "". Case and
// underscores only break ties, and so does the order of the candidates.
func Nearest(name string, candidates []string) string {
	typed := []rune(fold(name))
	// One slip is allowed in three letters or more, and two in seven or more.
	allowed := min(2, (len(typed)+1)/4)
	best, least := "", []int{allowed + 1}
	for _, candidate := range candidates {
		letters := []rune(fold(candidate))
		if candidate == name || max(len(letters)-len(typed), len(typed)-len(letters)) > allowed {
			continue
		}
		if d := []int{distance(typed, letters), distance([]rune(name), []rune(candidate))}; slices.Compare(d, least) < 0 {
			best, least = candidate, d
		}
	}
	return best
}

// fold makes random_channel and RandomChannel the same.
func fold(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "")) }

// distance counts the insertions, deletions, changes and swaps of neighbours from a to b.
func distance(a, b []rune) int {
	var older []int
	previous := make([]int, len(b)+1)
	for j := range previous {
		previous[j] = j
	}
	for i := range a {
		row := slices.Repeat([]int{i + 1}, len(b)+1)
		for j := range b {
			change := 1
			if a[i] == b[j] {
				change = 0
			}
			row[j+1] = min(row[j]+1, previous[j+1]+1, previous[j]+change)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
		older, previous = previous, row
	}
	return previous[len(b)]
}
