//go:build js && wasm

package idbstore

import (
	"syscall/js"

	"github.com/hack-pad/go-indexeddb/idb"
	"github.com/hack-pad/safejs"
)

// infoStore is the object store in which hackpadfs has a key for each file.
const infoStore = "info"

// The names of failures.
const (
	quotaExceeded  = "QuotaExceededError"
	unnamedFailure = "Error"
)

// connection stands between hackpadfs and its IDBDatabase, and adds what the library lacks:
//
//   - A fence. Every writing transaction also looks for this connection's mark, and aborts if it is
//     gone. As the check and the write are one transaction, a tab that has lost the disk cannot
//     touch it, however long it was frozen.
//   - Batches. The library begins a transaction for each step on each file. Steps that are taken at
//     the same moment share one here, and hear of its end at the same moment, so they stay together.
//   - A way to close the database, and to tell that the browser has failed.
type connection struct {
	database js.Value
	begin    safejs.Value // the database's own transaction method
	mark     string       // empty until the store is claimed
	fenced   bool
	created  bool   // there was no such database before
	failure  string // the name of the first error that a new connection may cure
	// flushNext has the next transaction wait for the physical disk, which covers all before it too.
	flushNext bool

	shared          map[purpose]js.Value // transactions that can still take requests
	check, endShare js.Func
}

// purpose is what steps must have in common to share a transaction.
type purpose struct {
	mode, firstStore, durability string
}

// watch returns a factory that opens databases as the browser's does, and attaches c to the result.
func (c *connection) watch(browser safejs.Value) *idb.Factory {
	var open js.Func
	open = js.FuncOf(func(_ js.Value, args []js.Value) any {
		open.Release()
		result, err := browser.Call("open", args[0], args[1])
		if err != nil {
			return nil // a sandboxed frame, or a browser that has lost its storage
		}
		request := safejs.Unsafe(result)
		request.Call("addEventListener", "upgradeneeded", js.FuncOf(func(js.Value, []js.Value) any {
			c.created = true
			return nil
		}))
		request.Call("addEventListener", "success", js.FuncOf(func(js.Value, []js.Value) any {
			c.attach(request.Get("result"))
			return nil
		}))
		return request
	})
	factory, _ := idb.WrapFactory(js.ValueOf(map[string]any{"open": open})) // it cannot fail
	return factory
}

func (c *connection) attach(database js.Value) {
	c.database = database
	c.check = js.FuncOf(func(request js.Value, _ []js.Value) any {
		if request.Get("result").IsUndefined() {
			c.fenced = true
			request.Get("transaction").Call("abort")
		}
		return nil
	})
	// Another tab is erasing the disk.
	database.Call("addEventListener", "versionchange", js.FuncOf(func(js.Value, []js.Value) any {
		c.fenced = true
		return nil
	}))
	// On its way down to a request, an error comes here before the library hears of it.
	database.Call("addEventListener", "error", js.FuncOf(func(_ js.Value, args []js.Value) any {
		request := args[0].Get("target")
		if cause := request.Get("transaction").Get("error"); cause.Truthy() {
			c.fail(cause)
		} else {
			c.fail(request.Get("error"))
		}
		return nil
	}), true)
	c.shared = map[purpose]js.Value{}
	c.endShare = js.FuncOf(func(js.Value, []js.Value) any {
		clear(c.shared)
		return nil
	})
	c.begin = safejs.Safe(database.Get("transaction").Call("bind", database))
	database.Set("transaction", js.FuncOf(func(_ js.Value, args []js.Value) any {
		return c.transaction(args[0], args[1].String())
	}))
}

// fail notes a DOMException, or with null a failure that has none.
func (c *connection) fail(cause js.Value) {
	name := unnamedFailure
	if cause.Truthy() {
		name = cause.Get("name").String()
	}
	if c.failure == "" && name != quotaExceeded && !c.fenced {
		c.failure = name
	}
}

// transaction returns null if the database is closed, which the library reports as an error.
func (c *connection) transaction(stores js.Value, mode string) js.Value {
	key := purpose{mode, stores.Index(0).String(), "relaxed"}
	if c.flushNext {
		key.durability, c.flushNext = "strict", false
	}
	if shared, ok := c.shared[key]; ok {
		return shared
	}
	result, err := c.begin.Invoke(stores, mode, map[string]any{"durability": key.durability})
	if err != nil {
		c.fail(js.Null())
		return js.Null()
	}
	transaction := safejs.Unsafe(result)
	if c.mark != "" && mode == "readwrite" {
		transaction.Call("objectStore", infoStore).Call("getKey", c.mark).Set("onsuccess", c.check)
	}
	if len(c.shared) == 0 {
		js.Global().Call("queueMicrotask", c.endShare)
	}
	c.shared[key] = standIn(transaction)
	return c.shared[key]
}

// standIn returns an object that passes for a transaction, but tells all its listeners of the end
// within one callback. Between the callbacks of the real one, new transactions stop taking requests.
func standIn(transaction js.Value) js.Value {
	target := js.Global().Get("EventTarget").New()
	for _, method := range [...]string{"objectStore", "abort"} {
		target.Set(method, transaction.Get(method).Call("bind", transaction))
	}
	var ended js.Func
	ended = js.FuncOf(func(_ js.Value, args []js.Value) any {
		ended.Release()
		event, failure := args[0].Get("type"), transaction.Get("error")
		if event.String() == "abort" && failure.IsNull() {
			// Without an error, the library would take it for a success.
			failure = js.Global().Get("DOMException").New("the transaction was aborted", "AbortError")
		}
		target.Set("error", failure)
		target.Call("dispatchEvent", js.Global().Get("Event").New(event))
		return nil
	})
	transaction.Set("oncomplete", ended)
	transaction.Set("onabort", ended)
	return target
}

func (c *connection) close() {
	if c.database.Truthy() {
		c.database.Call("close")
	}
}
