package abi

// Interval timers; see getitimer(2).
const (
	ITIMER_REAL    = 0
	ITIMER_VIRTUAL = 1
	ITIMER_PROF    = 2
)

// Clocks; see clocks(2).
const (
	CLOCK_REALTIME = 1
	CLOCK_VIRTUAL  = 2
	CLOCK_PROFILE  = 4
	TIMER_ABSTIME  = 1
)

// Timeval is a time in seconds and microseconds.
//
//abi:c struct timeval
type Timeval struct {
	Sec  int32 `c:"time_t tv_sec"`
	Usec int32 `c:"long tv_usec"`
}

// Timespec is a time in seconds and nanoseconds.
//
//abi:c struct timespec
type Timespec struct {
	Sec  int32 `c:"time_t tv_sec"`
	Nsec int32 `c:"long tv_nsec"`
}

// Itimerval is the setting of an interval timer.
//
//abi:c struct itimerval
type Itimerval struct {
	Interval Timeval `c:"it_interval"`
	Value    Timeval `c:"it_value"`
}

// Itimerspec is the setting of a timer made by timer_create.
//
//abi:c struct itimerspec
type Itimerspec struct {
	Interval Timespec `c:"it_interval"`
	Value    Timespec `c:"it_value"`
}

// Timezone is the kernel's time zone.
//
//abi:c struct timezone
type Timezone struct {
	MinutesWest int32 `c:"tz_minuteswest" save:"MinutesWest"`
	DST         int32 `c:"tz_dsttime" save:"DST"`
}

// Timeb is the result of ftime(2).
//
//abi:c struct timeb
type Timeb struct {
	Time     int32  `c:"time_t time"`
	Millitm  uint16 `c:"millitm"`
	Timezone int16  `c:"timezone"`
	Dstflag  int16  `c:"dstflag"`
	_        [2]byte
}

// Tms is the result of times(2), in ticks of 10 ms.
//
//abi:c struct tms
type Tms struct {
	Utime  uint32 `c:"clock_t tms_utime"`
	Stime  uint32 `c:"clock_t tms_stime"`
	Cutime uint32 `c:"clock_t tms_cutime"`
	Cstime uint32 `c:"clock_t tms_cstime"`
}

// Utimbuf is the argument of utime(2).
//
//abi:c struct utimbuf
type Utimbuf struct {
	Actime  int32 `c:"time_t actime"`
	Modtime int32 `c:"time_t modtime"`
}
