package abi

// Indices of control characters.
const (
	VINTR   = 0
	VQUIT   = 1
	VERASE  = 2
	VKILL   = 3
	VEOF    = 4
	VEOL    = 5
	VEOL2   = 6
	VSWTCH  = 7
	VWERASE = 8
	VLNEXT  = 9
	VDSUSP  = 10
	VMIN    = 11
	VTIME   = 12
	VSUSP   = 13
	VSTART  = 14
	VSTOP   = 15
	NCCS    = 16
	NCC     = 8
)

// Input modes.
const (
	IGNBRK  = 0x1
	BRKINT  = 0x2
	IGNPAR  = 0x4
	PARMRK  = 0x8
	INPCK   = 0x10
	ISTRIP  = 0x20
	INLCR   = 0x40
	IGNCR   = 0x80
	ICRNL   = 0x100
	IUCLC   = 0x200
	IXON    = 0x400
	IXANY   = 0x800
	IXOFF   = 0x1000
	IENQAK  = 0x2000
	IMAXBEL = 0x4000
)

// Output modes.
const (
	OPOST  = 0x1
	OLCUC  = 0x2
	ONLCR  = 0x4
	OCRNL  = 0x8
	ONOCR  = 0x10
	ONLRET = 0x20
	OFILL  = 0x40
	OFDEL  = 0x80
	NLDLY  = 0x100
	NL0    = 0
	NL1    = 0x100
	CRDLY  = 0x600
	CR0    = 0
	CR1    = 0x200
	CR2    = 0x400
	CR3    = 0x600
	TABDLY = 0x1800
	TAB0   = 0
	TAB1   = 0x800
	TAB2   = 0x1000
	TAB3   = 0x1800
	BSDLY  = 0x2000
	BS0    = 0
	BS1    = 0x2000
	VTDLY  = 0x4000
	VT0    = 0
	VT1    = 0x4000
	FFDLY  = 0x8000
	FF0    = 0
	FF1    = 0x8000
)

// Control modes and speeds.
const (
	CBAUD   = 0x1f
	B0      = 0
	B50     = 1
	B75     = 2
	B110    = 3
	B134    = 4
	B150    = 5
	B200    = 6
	B300    = 7
	B600    = 8
	B900    = 9
	B1200   = 10
	B1800   = 11
	B2400   = 12
	B3600   = 13
	B4800   = 14
	B7200   = 15
	B9600   = 16
	B19200  = 17
	B38400  = 18
	B57600  = 19
	B115200 = 20
	B230400 = 21
	EXTA    = 30
	EXTB    = 31
	CSIZE   = 0x60
	CS5     = 0
	CS6     = 0x20
	CS7     = 0x40
	CS8     = 0x60
	CSTOPB  = 0x80
	CREAD   = 0x100
	PARENB  = 0x200
	PARODD  = 0x400
	HUPCL   = 0x800
	CLOCAL  = 0x1000
	LOBLK   = 0x2000
)

// Local modes.
const (
	ISIG    = 0x1
	ICANON  = 0x2
	XCASE   = 0x4
	ECHO    = 0x8
	ECHOE   = 0x10
	ECHOK   = 0x20
	ECHONL  = 0x40
	NOFLSH  = 0x80
	ECHOCTL = 0x100
	ECHOPRT = 0x200
	ECHOKE  = 0x400
	FLUSHO  = 0x800
	PENDIN  = 0x1000
	TOSTOP  = 0x40000000
	IEXTEN  = 0x80000000
)

// Arguments of tcsetattr, tcflush and tcflow.
const (
	TCSANOW   = 0
	TCSADRAIN = 1
	TCSAFLUSH = 2
	TCIFLUSH  = 0
	TCOFLUSH  = 1
	TCIOFLUSH = 2
	TCOOFF    = 0
	TCOON     = 1
	TCIOFF    = 2
	TCION     = 3
)

// Termios is a terminal's settings.
//
//abi:c struct termios
type Termios struct {
	Iflag    uint32   `c:"c_iflag" save:"Iflag"`
	Oflag    uint32   `c:"c_oflag" save:"Oflag"`
	Cflag    uint32   `c:"c_cflag" save:"Cflag"`
	Lflag    uint32   `c:"c_lflag" save:"Lflag"`
	Reserved uint32   `c:"c_reserved" save:"Reserved"`
	CC       [16]byte `c:"unsigned char c_cc" save:"CC"`
}

// Termio is the System V form of Termios. Outside canonical mode, CC[4] is MIN and CC[5] is TIME.
//
//abi:c struct termio
type Termio struct {
	Iflag uint16  `c:"c_iflag"`
	Oflag uint16  `c:"c_oflag"`
	Cflag uint16  `c:"c_cflag"`
	Lflag uint16  `c:"c_lflag"`
	Line  uint8   `c:"char c_line"`
	CC    [8]byte `c:"unsigned char c_cc"`
	_     [1]byte
}
