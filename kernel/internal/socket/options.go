package socket

import (
	"encoding/binary"

	"github.com/quadrant-emu/quadrant/kernel/abi"
	"github.com/quadrant-emu/quadrant/kernel/internal/cvalue"
	"github.com/quadrant-emu/quadrant/kernel/internal/file"
)

// lingerTime is the key under which the second half of SO_LINGER is kept.
const lingerTime = 0x2000

// A socketOption is a number that can be set. The ones that tune a real network's packets are only remembered.
type socketOption struct{ initial, least, most int32 }

func optionKey(level, name uint32) uint32 { return level<<16 | name }

// describeOption returns the range of an option, which is zero for one that does not exist.
func describeOption(level, name uint32) socketOption {
	if level == abi.SOL_SOCKET {
		switch name {
		case abi.SO_SNDBUF:
			return socketOption{64 << 10, 1, 256 << 10}
		case abi.SO_RCVBUF:
			return socketOption{256 << 10, 1, 256 << 10}
		case abi.SO_DEBUG, abi.SO_REUSEADDR, abi.SO_KEEPALIVE, abi.SO_DONTROUTE, abi.SO_BROADCAST,
			abi.SO_USELOOPBACK, abi.SO_OOBINLINE, abi.SO_REUSEPORT, abi.SO_LINGER:
			return socketOption{most: 1}
		}
	}
	switch {
	case level == abi.IPPROTO_TCP && name == abi.TCP_MAXSEG:
		return socketOption{1460, 1, 1460}
	case level == abi.IPPROTO_TCP && name == abi.TCP_NODELAY:
		return socketOption{most: 1}
	case level == abi.IPPROTO_IP && name == abi.IP_TOS:
		return socketOption{0, 0, 255}
	case level == abi.IPPROTO_IP && name == abi.IP_TTL:
		return socketOption{64, 0, 255}
	}
	return socketOption{}
}

func (s *Socket) option(level, name uint32) int32 {
	if value, ok := s.options[optionKey(level, name)]; ok {
		return value
	}
	return describeOption(level, name).initial
}

func (s *Socket) flag(name uint32) bool { return s.option(abi.SOL_SOCKET, name) != 0 }

func (s *Socket) findOption(level, name uint32) (socketOption, error) {
	option := describeOption(level, name)
	switch {
	case level != abi.SOL_SOCKET && level != abi.IPPROTO_IP && level != abi.IPPROTO_TCP:
		return option, abi.EINVAL
	case level != abi.SOL_SOCKET && !s.inet() || level == abi.IPPROTO_TCP && !s.stream():
		return option, abi.EOPNOTSUPP
	case option == socketOption{}:
		return option, abi.ENOPROTOOPT
	}
	return option, nil
}

// GetOption returns the words of an option.
func (s *Socket) GetOption(level, name uint32) ([]int32, error) {
	if level == abi.SOL_SOCKET {
		switch name {
		case abi.SO_TYPE:
			return []int32{int32(s.kind)}, nil
		case abi.SO_ACCEPTCONN:
			return []int32{int32(cvalue.Bool(s.state == Listening))}, nil
		case abi.SO_LINGER:
			return []int32{s.option(level, name), s.option(level, lingerTime)}, nil
		case abi.SO_ERROR:
			defer func() { s.err = 0 }()
			return []int32{int32(s.err)}, nil
		}
	}
	_, err := s.findOption(level, name)
	return []int32{s.option(level, name)}, err
}

// SetOption reads the words of an option, and sets it.
func (s *Socket) SetOption(c file.Memory, level, name, addr, length uint32) error {
	option, err := s.findOption(level, name)
	if err != nil {
		return err
	}
	values := make([]int32, 1+cvalue.Bool(level == abi.SOL_SOCKET && name == abi.SO_LINGER))
	if addr == 0 || int(int32(length)) < binary.Size(values) {
		return abi.EINVAL
	}
	if err := c.Load(addr, values); err != nil {
		return err
	}
	switch {
	case option.most == 1:
		values[0] = int32(cvalue.Bool(values[0] != 0))
	case values[0] < option.least:
		return abi.EINVAL
	}
	if s.options[optionKey(level, name)] = min(values[0], option.most); len(values) > 1 {
		s.options[optionKey(level, lingerTime)] = values[1]
	}
	return nil
}

// A netInterface is one of the machine's two.
type netInterface struct {
	name          string
	ip, mask, mtu uint32
	flags         uint16
}

var netInterfaces = []netInterface{
	{"lan0", machineIP, lanMask, 1500, abi.IFF_UP | abi.IFF_RUNNING | abi.IFF_BROADCAST},
	{"lo0", abi.INADDR_LOOPBACK, 0xff000000, 4136, abi.IFF_UP | abi.IFF_RUNNING | abi.IFF_LOOPBACK},
}

// An interfaceRequest is struct ifreq with an address in its union.
type interfaceRequest struct {
	Name [abi.IFNAMSIZ]byte
	Addr abi.SockaddrIn
}

func inetAddress(ip uint32) abi.SockaddrIn {
	return abi.SockaddrIn{Family: abi.AF_INET, Addr: abi.InAddr{Addr: ip}}
}

func (i netInterface) request() (r interfaceRequest) {
	cvalue.SetString(r.Name[:], i.name)
	r.Addr = inetAddress(i.ip)
	return r
}

func (s *Socket) Ioctl(c file.Caller, f *file.File, request, arg uint32) (uint32, error) {
	switch request {
	case abi.SIOCATMARK:
		return 0, c.Store(arg, cvalue.Bool(s.urgent.Marked && s.urgent.Before == 0))
	case abi.SIOCGPGRP:
		return 0, c.Store(arg, f.Owner)
	case abi.SIOCGIFNUM:
		return 0, c.Store(arg, int32(len(netInterfaces)))
	case abi.SIOCGIFCONF:
		return 0, listInterfaces(c, arg)
	case abi.SIOCGIFADDR, abi.SIOCGIFNETMASK, abi.SIOCGIFBRDADDR, abi.SIOCGIFFLAGS, abi.SIOCGIFMETRIC, abi.SIOCGIFMTU:
		return 0, describeInterface(c, request, arg)
	}
	return 0, abi.ENOTTY
}

func listInterfaces(c file.Memory, arg uint32) error {
	var conf struct{ Len, Buf uint32 }
	if err := c.Load(arg, &conf); err != nil {
		return err
	}
	var list []interfaceRequest
	for _, i := range netInterfaces {
		if longer := append(list, i.request()); binary.Size(longer) <= int(conf.Len) {
			list = longer
		}
	}
	if err := c.Store(conf.Buf, list); err != nil {
		return err
	}
	return c.Store(arg, uint32(binary.Size(list)))
}

func describeInterface(c file.Memory, request, arg uint32) error {
	if arg == 0 {
		return abi.EFAULT
	}
	name, err := c.LoadString(arg, abi.PATH_MAX)
	if err != nil {
		return err
	}
	for _, i := range netInterfaces {
		if i.name == name {
			return c.Store(arg+abi.IFNAMSIZ, map[uint32]any{
				abi.SIOCGIFADDR: inetAddress(i.ip), abi.SIOCGIFNETMASK: inetAddress(i.mask),
				abi.SIOCGIFBRDADDR: inetAddress(i.ip | ^i.mask), abi.SIOCGIFFLAGS: i.flags,
				abi.SIOCGIFMETRIC: uint32(0), abi.SIOCGIFMTU: i.mtu,
			}[request])
		}
	}
	return abi.ENXIO
}
