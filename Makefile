VERSION = 1.0.0
BUILD = build
CFLAGS ?= -O2 -g
WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla
REQUIRED = -std=c11 -D_GNU_SOURCE -DVERSION='"$(VERSION)"' -Ilib -pthread -fopenmp-simd -fno-math-errno -fno-trapping-math
LIBS = -lgsl -lgslcblas -lRmath -lm
LIBRARY_SOURCES = $(sort $(wildcard lib/*/*.c lib/*/*/*.c))
TOOLS = $(patsubst cmd/%.c,$(BUILD)/bin/%,$(wildcard cmd/*.c))
all: $(BUILD)/libcensor.a $(TOOLS)
$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(REQUIRED) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<
$(BUILD)/libcensor.a: $(LIBRARY_SOURCES:%.c=$(BUILD)/obj/%.o)
	@rm -f $@
	$(AR) qcs $@ $^
$(BUILD)/bin/%: $(BUILD)/obj/cmd/%.o $(BUILD)/libcensor.a
	@mkdir -p $(@D)
	$(CC) -pthread $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)
SUPPORT = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard tests/unit/support/*.c))
units: $(patsubst tests/%.c,$(BUILD)/%,$(wildcard tests/unit/*.c))
$(BUILD)/unit/%: $(BUILD)/obj/tests/unit/%.o $(SUPPORT) $(BUILD)/libcensor.a
	@mkdir -p $(@D)
	$(CC) -pthread $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)
.SECONDARY:
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
