//go:build js

package main

// This file asks the page for the parts of images, and waits for them.

import (
	"errors"
	"sync"
	"syscall/js"
)

type requests struct {
	lock    sync.Mutex
	lastID  int
	waiting map[int]chan js.Value
}

// ask calls a method of the host with a request, and blocks until the page has made the call "supply".
func (r *requests) ask(host js.Value, method string, request object) ([]byte, error) {
	answer := make(chan js.Value, 1)
	r.lock.Lock()
	r.lastID++
	request["id"], r.waiting[r.lastID] = r.lastID, answer
	r.lock.Unlock()
	host.Call(method, request)
	data := <-answer
	if data.Type() == js.TypeString {
		return nil, errors.New(data.String())
	}
	return fromJSBytes(data), nil
}

func (r *requests) supply(params js.Value) {
	r.lock.Lock()
	defer r.lock.Unlock()
	id := params.Get("id").Int()
	r.waiting[id] <- params.Get("answer")
	delete(r.waiting, id)
}
