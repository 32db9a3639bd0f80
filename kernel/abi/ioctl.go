package abi

// Requests of ioctl(2). The top bits give the direction and size of the argument.
const (
	FIONREAD     = 0x4004667f
	FIONBIO      = 0x8004667e
	FIOASYNC     = 0x8004667d
	FIOSNBIO     = 0x80046676
	FIOGNBIO     = 0x40046675
	FIOSSAIOSTAT = 0x8004667a
	FIOGSAIOSTAT = 0x40046679
	FIOSSAIOOWN  = 0x80046678
	FIOGSAIOOWN  = 0x40046677
	TCGETA       = 0x40125401
	TCSETA       = 0x80125402
	TCSETAW      = 0x80125403
	TCSETAF      = 0x80125404
	TCSBRK       = 0x20005405
	TCXONC       = 0x20005406
	TCFLSH       = 0x20005407
	TCGETATTR    = 0x40245410
	TCSETATTR    = 0x80245411
	TCSETATTRD   = 0x80245412
	TCSETATTRF   = 0x80245413
	TCGETS       = 0x40245410
	TCSETS       = 0x80245411
	TCSETSW      = 0x80245412
	TCSETSF      = 0x80245413
	TIOCGETP     = 0x40087408
	TIOCSETP     = 0x80087409
	TIOCGLTC     = 0x40065418
	TIOCSLTC     = 0x80065417
	TIOCLGET     = 0x4004541c
	TIOCLSET     = 0x8004541b
	TIOCLBIS     = 0x80045419
	TIOCLBIC     = 0x8004541a
	TIOCGPGRP    = 0x4004541e
	TIOCSPGRP    = 0x8004541d
	TIOCGSID     = 0x40045414
	TIOCGWINSZ   = 0x4008746b
	TIOCSWINSZ   = 0x8008746a
	TIOCPKT      = 0x80047470
	TIOCSTART    = 0x2000746e
	TIOCSTOP     = 0x2000746f
	TIOCSIGSEND  = 0x2000745d
	TIOCCONS     = 0x20007468
	TIOCSCTTY    = 0x20005421
	TIOCNOTTY    = 0x20007471
	ISPTM        = 0x20007447
	UNLKPT       = 0x20007448
	ISPTS        = 0x20007449
)

// Status bytes of a pseudo-terminal in packet mode.
const (
	TIOCPKT_DATA       = 0
	TIOCPKT_FLUSHREAD  = 1
	TIOCPKT_FLUSHWRITE = 2
	TIOCPKT_STOP       = 4
	TIOCPKT_START      = 8
	TIOCPKT_NOSTOP     = 16
	TIOCPKT_DOSTOP     = 32
)

// Flags of stty(2), and the local mode of TIOCLGET.
const (
	O_HUPCL = 0x1
	O_XTABS = 0x2
	O_LCASE = 0x4
	O_ECHO  = 0x8
	O_CRMOD = 0x10
	O_RAW   = 0x20
	O_ODDP  = 0x40
	O_EVENP = 0x80
	LTOSTOP = 0x1
)

// Winsize is the size of a terminal.
//
//abi:c struct winsize
type Winsize struct {
	Row    uint16 `c:"ws_row" save:"Row"`
	Col    uint16 `c:"ws_col" save:"Col"`
	Xpixel uint16 `c:"ws_xpixel" save:"Xpixel"`
	Ypixel uint16 `c:"ws_ypixel" save:"Ypixel"`
}

// Sgttyb is the argument of stty(2).
//
//abi:c struct sgttyb
type Sgttyb struct {
	Ispeed uint8  `c:"char sg_ispeed"`
	Ospeed uint8  `c:"char sg_ospeed"`
	Erase  uint8  `c:"char sg_erase"`
	Kill   uint8  `c:"char sg_kill"`
	Flags  uint32 `c:"int sg_flags"`
}

// Ltchars holds the BSD job control characters.
//
//abi:c struct ltchars
type Ltchars struct {
	Susp  uint8 `c:"t_suspc"`
	Dsusp uint8 `c:"t_dsuspc"`
	Rprnt uint8 `c:"t_rprntc"`
	Flush uint8 `c:"t_flushc"`
	Weras uint8 `c:"t_werasc"`
	Lnext uint8 `c:"t_lnextc"`
}
