# Builds the X server in X.org's unpacked source, from the parts of it that are needed and the device layer here.
# SYSROOT holds the protocol's headers, and XFONT and PIXMAN those packages' sources.
here := $(dir $(lastword $(MAKEFILE_LIST)))

dix := $(filter-out dix/stubmain.c,$(wildcard dix/*.c))
mi := $(filter-out $(patsubst %,mi/mi%.c,bitblt dispcur initext overlay sprite),$(wildcard mi/*.c))
fb := $(filter-out $(patsubst %,fb/fb%.c,overlay pict trap),$(wildcard fb/*.c))
os := $(patsubst %,os/%.c,WaitFor access backtrace client connection inputthread io log oscolor osinit \
	ospoll utils xprintf xstrans)
xkb := $(patsubst %,xkb/%.c,XKBAlloc XKBGAlloc XKBMAlloc XKBMisc ddxBeep ddxLEDs ddxPrivate ddxVT ddxKillSrv xkbAccessX xkbActions xkbEvents \
	xkbInit xkbLEDs xkbPrKeyEv xkbUtils)
extensions := $(patsubst %,Xi/%.c,exevents extinit xiproperty) $(patsubst %,Xext/%.c,bigreq shape shm sleepuntil xcmisc xtest)
xfont := $(patsubst %,xfont/%.o,$(addprefix bitmap/,bdfread bdfutils bitmap bitmapfunc bitmaputil bitscale fontink pcfread) \
	$(addprefix fontfile/,bitsource bufio decompress defaults dirfile fileio fontdir fontfile fontscale register renderers) \
	$(addprefix stubs/,atom libxfontstubs) \
	$(addprefix util/,fontaccel fontnames fontutil fontxlfd format miscutil patcache private utilbitmap))
pixman := $(patsubst %,pixman/pixman-%.o,matrix region16 utils)
ours := $(patsubst $(here)%.c,quadrant/%.o,$(wildcard $(here)*.c))
upstream := $(patsubst %.c,%.o,$(dix) $(mi) $(fb) $(os) $(xkb) $(extensions))

common := -fno-strict-aliasing -fdata-sections -DNDEBUG -I$(here)config -isystem $(SYSROOT)/usr/include
server := $(common) -DHAVE_DIX_CONFIG_H -DHAVE_XKB_CONFIG_H \
	$(addprefix -isystem ,include dix mi fb os render xkb Xi Xext xfixes present randr miext/damage miext/sync $(XFONT)/include $(PIXMAN)/pixman)
library := $(common) -w -DHAVE_CONFIG_H

# What main does not reach is dropped, and with it the references to what is not compiled.
X: $(ours) $(upstream) $(xfont) $(pixman)
	$(CC) $(LDFLAGS) -Wl,--gc-sections -o $@ $^ -lm

# What is seldom run is compiled for size, which is also quicker.
hot := $(patsubst %,dix/%.c,dispatch dixfonts dixutils gc privates resource window) os/io.c $(mi) $(fb)
$(patsubst %.c,%.o,$(filter-out $(hot),$(dix) $(os) $(xkb) $(extensions))) $(xfont): CFLAGS += -Os
os/utils.o xfont/fontfile/dirfile.o: CFLAGS += -DO_NOFOLLOW=0
os/WaitFor.o: CFLAGS += -DSmartScheduleStartTimer=start_ticking -DSmartScheduleStopTimer=stop_ticking
dix/events.o: CFLAGS += -DRANDR
Xext/shm.o: CFLAGS += -DGetLocalClientCreds=server_credentials

# accelerator.c takes the places of these functions, and calls them for what the device does not do.
software = $(foreach name,$1,-Dfb$(name)=software$(name))
fb/fbblt.o: CFLAGS += $(call software,Blt BltStip)
fb/fbbltone.o: CFLAGS += $(call software,BltOne)
fb/fbfillrect.o: CFLAGS += $(call software,PolyFillRect)
fb/fbfillsp.o: CFLAGS += $(call software,FillSpans)
fb/fbglyph.o: CFLAGS += $(call software,ImageGlyphBlt PolyGlyphBlt)

$(upstream): %.o: %.c
	$(CC) $(CFLAGS) $(server) -w -c -o $@ $<

quadrant/%.o: $(here)%.c $(wildcard $(here)*.h)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(server) -Wall -Wextra -Werror -c -o $@ $<

xfont/%.o: $(XFONT)/src/%.c
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(library) -I$(XFONT) -I$(XFONT)/include -c -o $@ $<

pixman/%.o: $(PIXMAN)/pixman/%.c
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(library) -I$(PIXMAN)/pixman -c -o $@ $<
