package main

// This file holds the flags of run that show the host's folders and images in the machine.

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/quadrant-emu/quadrant/kernel"
	"github.com/quadrant-emu/quadrant/kernel/vfs"
)

// maxMediumErrors is how many of the reasons for a program's I/O errors are shown.
const maxMediumErrors = 10

// A mountFlag is one --mount, or one --attach.
type mountFlag struct {
	text   string
	attach bool

	host, guest       string
	readOnly, trusted bool
	volume            vfs.VolumeOptions
}

type mountOptions struct {
	flags  []mountFlag // in the order that numbers the images' devices
	images []attachedImage

	messages io.Writer
	reported int
}

type attachedImage struct {
	file   os.FileInfo
	medium *vfs.Medium
}

func (o *mountOptions) addFlags(flags *flag.FlagSet) {
	add := func(attach bool) func(string) error {
		return func(text string) error {
			o.flags = append(o.flags, mountFlag{text: text, attach: attach})
			return nil
		}
	}
	flags.Func("mount", "show a folder, or a CD or disk image, as `DIR_OR_IMAGE:GUEST[:ro]`; may be repeated. An image\n"+
		"takes more options after ro, with commas: volume=NAME, cdcase, norr, nojoliet, suid", add(false))
	flags.Func("attach", "give the machine `IMAGE[:suid]` as a device in /dev/dsk, not mounted; may be repeated", add(true))
}

func (f *mountFlag) parse() error {
	if f.attach {
		f.host, f.trusted = strings.CutSuffix(f.text, ":suid")
		return nil
	}
	cut := func(text string) (before, after string) {
		colon := strings.LastIndexByte(text, ':')
		return text[:max(colon, 0)], text[colon+1:]
	}
	var options string
	if f.host, f.guest = cut(f.text); !path.IsAbs(f.guest) {
		options = f.guest
		f.host, f.guest = cut(f.host)
	}
	if f.host == "" || !path.IsAbs(f.guest) {
		return errors.New("write DIR:GUEST or IMAGE:GUEST, and :ro or other options after it, where GUEST begins with /")
	}
	switches := map[string]*bool{
		"ro": &f.readOnly, "suid": &f.trusted, "cdcase": &f.volume.CDCase, "norr": &f.volume.NoRockRidge, "nojoliet": &f.volume.NoJoliet,
	}
	for option := range strings.FieldsFuncSeq(options, func(c rune) bool { return c == ',' }) {
		if name, ok := strings.CutPrefix(option, "volume="); ok {
			f.volume.Part = name
		} else if switches[option] != nil {
			*switches[option] = true
		} else {
			return fmt.Errorf("%q is not an option: there are ro, and for an image volume=NAME, cdcase, norr, nojoliet and suid", option)
		}
	}
	return nil
}

// apply mounts and attaches what the flags name.
func (o *mountOptions) apply(fs *vfs.FS, user kernel.User) error {
	for i := range o.flags {
		if err := o.flags[i].parse(); err != nil {
			return fmt.Errorf("--mount %s: %w", o.flags[i].text, err)
		}
	}
	for _, f := range o.flags {
		if err := o.applyOne(fs, f, user); err != nil && f.attach {
			return fmt.Errorf("cannot attach %s: %w", f.host, err)
		} else if err != nil {
			return fmt.Errorf("cannot mount %s: %w", f.text, err)
		}
	}
	return nil
}

func (o *mountOptions) applyOne(fs *vfs.FS, f mountFlag, user kernel.User) error {
	info, err := os.Stat(f.host)
	if err != nil {
		return err
	}
	if info.IsDir() && !f.attach {
		if f.trusted || f.volume != (vfs.VolumeOptions{}) {
			return errors.New("a folder takes no option but ro")
		}
		options := vfs.HostOptions{ReadOnly: f.readOnly, UID: user.UID, GID: user.GID}
		return fs.Await(func() error { return fs.MountHost(f.guest, f.host, options) })
	}
	medium, err := o.attach(fs, f.host, info)
	if err != nil {
		return err
	}
	if !f.attach {
		f.volume.NoSetID = !f.trusted
		return fs.Await(func() error { return medium.Mount(f.guest, f.volume) })
	}
	if err := fs.Await(func() error { _, err := medium.Image(); return err }); err != nil {
		o.report(medium, fmt.Errorf("%w; only its bytes can be read, from %s", err, medium.Devices()[0].RawPath))
	}
	return nil
}

// attach gives an image one set of devices, however many flags name it.
func (o *mountOptions) attach(fs *vfs.FS, name string, info os.FileInfo) (*vfs.Medium, error) {
	if i := slices.IndexFunc(o.images, func(image attachedImage) bool { return os.SameFile(image.file, info) }); i >= 0 {
		return o.images[i].medium, nil
	}
	if !info.Mode().IsRegular() && info.Mode().Type() != os.ModeDevice {
		return nil, errors.New("an image must be a regular file or a block device, because it is read out of order")
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	size, err := file.Seek(0, io.SeekEnd)
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	trusted := slices.ContainsFunc(o.flags, func(f mountFlag) bool {
		other, err := os.Stat(f.host)
		return f.trusted && err == nil && os.SameFile(other, info)
	})
	medium, err := fs.Attach(file, size, vfs.MediumOptions{Name: name, Quick: true, Trusted: trusted, Public: true})
	o.images = append(o.images, attachedImage{info, medium})
	return medium, err
}

// report tells the user why an image cannot be read. Programs see only EIO.
func (o *mountOptions) report(medium *vfs.Medium, err error) {
	if o.reported++; o.reported <= maxMediumErrors {
		fmt.Fprintf(o.messages, "quadrant: %s: %v\n", medium.Name(), err)
	} else if o.reported == maxMediumErrors+1 {
		fmt.Fprintln(o.messages, "quadrant: further errors in images are not shown")
	}
}

// adviseOnImages adds the remedy to the error of a snapshot that needs an image.
func adviseOnImages(err error) error {
	if _, ok := errors.AsType[*vfs.MissingMediumError](err); ok {
		return fmt.Errorf("%w. Give the same image with --attach", err)
	}
	return err
}
