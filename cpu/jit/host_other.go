//go:build !js && !(linux && amd64)

package jit

var checkedBounds = true

func newHost(t *translator) host { return &wazeroHost{translator: t} }
