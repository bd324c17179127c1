package herm

import (
	"runtime"
	"sync"
	"sync/atomic"

	"petz/solverlib/internal/simd"
)

const (
	// sharedPass is the number of reals from which a pass outlasts the waking of another core.
	sharedPass = 1 << 19
	// leastColumns keeps each core of Mix on runs of a whole page.
	leastColumns = 512
)

// Mix sets dst = Σ_j p[j]·row_j, where rows is len(p)×len(dst). Rows of weight zero are not read.
func Mix(dst, rows, p []float64) {
	m, size := len(dst), 0
	if m >= 2*leastColumns {
		for _, weight := range p {
			if weight != 0 {
				size += m
			}
		}
	}
	if size < sharedPass {
		simd.Mix(dst, rows, m, p)
		return
	}
	share(pass{mix: true, dst: dst, rows: rows[:len(p)*m], x: p, parts: min(m/leastColumns, 4*size/sharedPass)})
}

// Overlaps sets dst[j] = row_j·x, where rows is len(dst)×len(x).
func Overlaps(dst, rows, x []float64) {
	size := len(dst) * len(x)
	if size < sharedPass {
		simd.Overlaps(dst, rows, len(x), x)
		return
	}
	share(pass{dst: dst, rows: rows[:size], x: x, parts: 8 * size / sharedPass})
}

// A pass is a Mix or an Overlaps with dst cut into parts, so no sum is divided between cores.
type pass struct {
	mix          bool
	dst, rows, x []float64
	parts        int
}

func (p *pass) run(part int) {
	step := simd.Padded((len(p.dst) + p.parts - 1) / p.parts)
	from, to := part*step, min(len(p.dst), (part+1)*step)
	switch {
	case from >= to:
	case p.mix:
		simd.Mix(p.dst[from:to], p.rows[from:], len(p.dst), p.x)
	default:
		simd.Overlaps(p.dst[from:to], p.rows[from*len(p.x):], len(p.x), p.x)
	}
}

// A crew works through the parts of a pass. Crews are reused, so that a pass allocates nothing.
type crew struct {
	pass
	taken, members atomic.Int32
	unfinished     sync.WaitGroup
	join           func() // made once, as a go statement would allocate it each time
}

var crews sync.Pool

// share waits only for parts that others have begun, so busy cores cost nothing.
func share(p pass) {
	c, _ := crews.Get().(*crew)
	if c == nil {
		c = new(crew)
		c.join = c.assist
	}
	members := min(runtime.GOMAXPROCS(0), p.parts)
	c.pass = p
	c.taken.Store(0)
	c.members.Store(int32(members))
	c.unfinished.Add(p.parts)
	for range members - 1 {
		go c.join()
	}
	c.work()
	c.unfinished.Wait()
	c.leave()
}

func (c *crew) assist() {
	c.work()
	c.leave()
}

func (c *crew) work() {
	for part := int(c.taken.Add(1)); part <= c.parts; part = int(c.taken.Add(1)) {
		c.run(part - 1)
		c.unfinished.Done()
	}
}

func (c *crew) leave() {
	if c.members.Add(-1) == 0 {
		c.pass = pass{}
		crews.Put(c)
	}
}
