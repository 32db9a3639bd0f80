// Package reclock keeps the record locks of one file; see fcntl(2) and lockf(2).
package reclock

import (
	"cmp"
	"math"
	"slices"
)

// ToEnd is the End of a lock that reaches past any end of file.
const ToEnd = math.MaxInt64

// A Lock covers the bytes from Start up to, but not including, End.
type Lock struct {
	Owner     int32 `save:"Owner"`
	Start     int64 `save:"Start"`
	End       int64 `save:"End"`
	Exclusive bool  `save:"Exclusive"`
}

// A Set holds locks in order of Start. One owner's locks never overlap.
type Set []Lock

// Conflict returns the first lock of another owner that stands in the way of want.
func (s Set) Conflict(want Lock) (Lock, bool) {
	for _, l := range s {
		if l.Owner != want.Owner && l.Start < want.End && want.Start < l.End && (l.Exclusive || want.Exclusive) {
			return l, true
		}
	}
	return Lock{}, false
}

// Without returns the set less whatever the owner of r holds in r's range.
func (s Set) Without(r Lock) Set {
	var kept Set
	for _, l := range s {
		if l.Owner != r.Owner || l.End <= r.Start || r.End <= l.Start {
			kept = append(kept, l)
			continue
		}
		if l.Start < r.Start {
			kept = append(kept, Lock{l.Owner, l.Start, r.Start, l.Exclusive})
		}
		if r.End < l.End {
			kept = append(kept, Lock{l.Owner, r.End, l.End, l.Exclusive})
		}
	}
	return kept.sorted()
}

// With returns the set with a lock that replaces, or merges with, its owner's others.
func (s Set) With(add Lock) Set {
	var kept Set
	for _, l := range s.Without(add) {
		if l.Owner == add.Owner && l.Exclusive == add.Exclusive && (l.End == add.Start || l.Start == add.End) {
			add.Start, add.End = min(add.Start, l.Start), max(add.End, l.End)
		} else {
			kept = append(kept, l)
		}
	}
	return append(kept, add).sorted()
}

func (s Set) sorted() Set {
	slices.SortStableFunc(s, func(a, b Lock) int { return cmp.Compare(a.Start, b.Start) })
	return s
}
