package driver

import (
	"sync"
	"sync/atomic"
)

// Queue carries the results of background work to the goroutine that owns the file system.
type Queue struct {
	mu     sync.Mutex
	posted []func()
	wake   func()
	filled atomic.Bool
	ready  chan struct{}
	polls  uint64
}

// NewQueue returns an empty queue.
func NewQueue() *Queue { return &Queue{ready: make(chan struct{}, 1)} }

// SetWake names a function that Post calls, on the poster's goroutine.
func (q *Queue) SetWake(wake func()) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.wake = wake
}

// Post has the next Run call apply. Any goroutine may use it.
func (q *Queue) Post(apply func()) {
	q.mu.Lock()
	q.posted = append(q.posted, apply)
	q.filled.Store(true)
	wake := q.wake
	q.mu.Unlock()
	select {
	case q.ready <- struct{}{}:
	default:
	}
	if wake != nil {
		wake()
	}
}

// Run applies what has been posted, and reports whether there was anything.
func (q *Queue) Run() bool {
	q.polls++
	if !q.filled.Load() {
		return false
	}
	q.mu.Lock()
	posted := q.posted
	q.posted = nil
	q.filled.Store(false)
	q.mu.Unlock()
	for _, apply := range posted {
		apply()
	}
	return true
}

// Polls returns how often Run has been called. No operation spans two of those calls.
func (q *Queue) Polls() uint64 { return q.polls }

// Ready receives a value after a Post. It may also do so when Run has already taken the work.
func (q *Queue) Ready() <-chan struct{} { return q.ready }
