# make [VERSION=1.0.1] builds build/example-i2c-VERSION.jar.
# To add a library for another processor to the same bundle, run it again with CXX=aarch64-linux-gnu-g++.
NAME := example-i2c
VERSION := 1.0.0
SOURCES := example_bus.cpp
CXXFLAGS := -O2 -Wall -Wextra -Werror

# A library with a unique symbol, which GCC makes of static data in inline functions, can never be unmapped.
REQUIRED := -std=c++17 -shared -fPIC -fvisibility=hidden -fno-gnu-unique -fno-exceptions -fno-rtti \
	-Wl,--no-undefined -Wl,--as-needed
STAGE := build/$(VERSION)
LIBRARY := $(STAGE)/lib/$(shell $(CXX) -dumpmachine).so

build/$(NAME)-$(VERSION).jar: $(LIBRARY) manifest.txt component.xml Makefile
	mkdir -p $(STAGE)/OSGI-INF
	sed 's/@NAME@/$(NAME)/' component.xml >$(STAGE)/OSGI-INF/component.xml
	sed 's/@NAME@/$(NAME)/; s/@VERSION@/$(VERSION)/' manifest.txt >build/manifest.txt
	jar --create --file $@ --manifest build/manifest.txt -C $(STAGE) .

$(LIBRARY): $(SOURCES) backplane_i2c.h Makefile
	mkdir -p $(@D)
	$(CXX) $(CXXFLAGS) $(REQUIRED) -o $@ $(SOURCES)
