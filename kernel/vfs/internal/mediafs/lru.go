package mediafs

import "container/list"

// lru keeps the values most recently used, up to a total weight. The newest stays whatever it weighs.
type lru[K comparable, V any] struct {
	items  map[K]*list.Element
	order  list.List // most recent first
	weight int
}

type lruItem[K comparable, V any] struct {
	key    K
	value  V
	weight int
}

func (c *lru[K, V]) has(key K) bool { return c.items[key] != nil }

func (c *lru[K, V]) get(key K) (value V, ok bool) {
	element := c.items[key]
	if element == nil {
		return value, false
	}
	c.order.MoveToFront(element)
	return element.Value.(lruItem[K, V]).value, true
}

func (c *lru[K, V]) put(key K, value V, weight, limit int) {
	if c.items == nil {
		c.items = map[K]*list.Element{}
	}
	c.remove(key)
	for c.weight+weight > limit && c.order.Len() > 0 {
		c.remove(c.order.Back().Value.(lruItem[K, V]).key)
	}
	c.items[key] = c.order.PushFront(lruItem[K, V]{key, value, weight})
	c.weight += weight
}

func (c *lru[K, V]) remove(key K) {
	if element := c.items[key]; element != nil {
		c.weight -= c.order.Remove(element).(lruItem[K, V]).weight
		delete(c.items, key)
	}
}

func (c *lru[K, V]) removeFunc(unwanted func(K) bool) {
	for key := range c.items {
		if unwanted(key) {
			c.remove(key)
		}
	}
}
