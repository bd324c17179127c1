package wire

import (
	"hash/maphash"
	"sync"
	"time"
)

// remembered is how many signatures a codec keeps, as many as jupyter_client does.
const remembered = 1 << 16

// A replayFilter admits each message once, in bounded memory. It knows the latest
// messages by their signatures. Of older ones it keeps a date for each session,
// and refuses whatever that session dated no later.
type replayFilter struct {
	mu       sync.Mutex
	capacity int
	known    map[digest]struct{}
	ring     []receipt // the known messages; once full, ring[oldest] is the next to go
	oldest   int
	horizon  map[uint64]int64 // by session, the latest date among the forgotten
	seed     maphash.Seed
}

// A digest is the first 128 bits of a signature, in hexadecimal.
type digest [32]byte

type receipt struct {
	digest  digest
	session uint64
	date    int64 // in microseconds, or 0 if the message had none
}

func newReplayFilter(capacity int) *replayFilter {
	return &replayFilter{capacity: capacity, known: map[digest]struct{}{}, horizon: map[uint64]int64{}, seed: maphash.MakeSeed()}
}

func (f *replayFilter) admit(signature []byte, header Header) bool {
	fresh := receipt{session: maphash.String(f.seed, header.Session)}
	copy(fresh.digest[:], signature)
	if date, err := time.Parse(time.RFC3339Nano, header.Date); err == nil {
		fresh.date = date.UnixMicro()
	}

	f.mu.Lock()
	defer f.mu.Unlock()
	if _, again := f.known[fresh.digest]; again || fresh.date > 0 && fresh.date <= f.horizon[fresh.session] {
		return false
	}
	f.known[fresh.digest] = struct{}{}
	if len(f.ring) < f.capacity {
		f.ring = append(f.ring, fresh)
		return true
	}
	f.forget(f.ring[f.oldest])
	f.ring[f.oldest] = fresh
	f.oldest = (f.oldest + 1) % f.capacity
	return true
}

func (f *replayFilter) forget(old receipt) {
	delete(f.known, old.digest)
	if _, listed := f.horizon[old.session]; !listed && len(f.horizon) >= f.capacity {
		clear(f.horizon)
	}
	f.horizon[old.session] = max(f.horizon[old.session], old.date)
}
