# Compiles $(SOURCES) with $(FLAGS), on as many processors as the outer make allows.
objects: $(SOURCES:.c=.o)

%.o: %.c
	@echo cc $<
	@$(CC) $(FLAGS) -c -o $@ $<
