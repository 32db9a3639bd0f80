// Package lists has what the standard slices package lacks for the kernel's short lists.
package lists

import "slices"

// Remove takes the first occurrence of an item out of a list, in place.
func Remove[T comparable](list []T, item T) []T {
	if i := slices.Index(list, item); i >= 0 {
		return slices.Delete(list, i, i+1)
	}
	return list
}
