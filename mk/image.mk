# The guest side. Only what has changed is compiled, on every core; `make -k image` writes the image despite errors.

.PHONY: image image-check

image:
	go run -trimpath ./internal/tools/guestbuild $(if $(findstring k,$(firstword -$(MAKEFLAGS))),-k)

image-check:
	go run -trimpath ./internal/tools/guestbuild -check
