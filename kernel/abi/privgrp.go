package abi

// Privileges, as bit numbers from 1; see privgrp(4).
const (
	PRIV_RTPRIO     = 1
	PRIV_MLOCK      = 2
	PRIV_CHOWN      = 3
	PRIV_LOCKRDONLY = 4
	PRIV_SETRUGID   = 5
	PRIV_MPCTL      = 6
	PRIV_RTSCHED    = 7
	PRIV_SERIALIZE  = 8
)

// Sizes and special groups.
const (
	PRIV_MAXGRPS = 32
	PRIV_MASKSIZ = 1
	PRIV_NONE    = -1
	PRIV_GLOBAL  = -2
)

// Operations of the privgrp call: privgrp(GET, list) and privgrp(SET, group, mask).
//
//abi:prefix __
const (
	PRIVGRP_GET = 0
	PRIVGRP_SET = 1
)

// PrivgrpMap gives the privileges of one group.
//
//abi:c struct privgrp_map
type PrivgrpMap struct {
	Group int32                `c:"priv_groupno" save:"Group"`
	Mask  [PRIV_MASKSIZ]uint32 `c:"priv_mask" save:"Mask"`
}
