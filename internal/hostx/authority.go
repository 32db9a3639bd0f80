package hostx

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
)

const cookieName = "MIT-MAGIC-COOKIE-1"

// The kinds of address in an authority file.
const (
	familyInternet  = 0
	familyInternet6 = 6
	familyLocal     = 256
	familyWild      = 65535
)

// identify returns how an authority file names the host at an address.
func identify(server net.Addr) (family uint16, address []byte) {
	tcp, ok := server.(*net.TCPAddr)
	switch {
	case !ok || tcp.IP.IsLoopback():
		name, _ := os.Hostname() // without one, only a wild entry matches
		return familyLocal, []byte(name)
	case tcp.IP.To4() != nil:
		return familyInternet, tcp.IP.To4()
	}
	return familyInternet6, tcp.IP
}

// findCookie returns nil if the file has none for the display.
func findCookie(file string, server net.Addr, number string) ([]byte, error) {
	data, err := os.ReadFile(file)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	wantedFamily, wantedAddress := identify(server)
	for len(data) >= 2 {
		family := binary.BigEndian.Uint16(data)
		data = data[2:]
		var address, display, name, cookie []byte
		for _, field := range []*[]byte{&address, &display, &name, &cookie} {
			if len(data) < 2 || len(data) < 2+int(binary.BigEndian.Uint16(data)) {
				return nil, fmt.Errorf("the X authority file %s is cut short", file)
			}
			end := 2 + int(binary.BigEndian.Uint16(data))
			*field, data = data[2:end], data[end:]
		}
		if (family == familyWild || family == wantedFamily && bytes.Equal(address, wantedAddress)) &&
			(len(display) == 0 || string(display) == number) && string(name) == cookieName {
			return cookie, nil
		}
	}
	return nil, nil
}
