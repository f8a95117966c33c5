# Builds target/bench/dsw-bench. It loads the libdsw.so that LD_LIBRARY_PATH leads to.
ROOT := $(abspath ../..)
OUT := $(ROOT)/target/bench
LIBRARY := $(ROOT)/target/release/libdsw.so
OBJECTS := $(patsubst %.cpp,$(OUT)/objects/%.o,$(wildcard *.cpp */*.cpp))
FLAGS := -std=c++17 -Wall -Wextra -Werror -pthread -I. -I$(ROOT)/include

# What is timed outside the floors is a call into dsw, so the rest gets less of the compiler's time.
OPTIMISE := -O1
$(OUT)/objects/floors/%.o $(OUT)/objects/rows/saved.o: OPTIMISE := -O3
$(addprefix $(OUT)/objects/,question.o shape.o host.o rows/enumeration.o): OPTIMISE := -O2

$(OUT)/dsw-bench: $(OBJECTS)
	$(CXX) $(FLAGS) $^ -L$(dir $(LIBRARY)) -l:$(notdir $(LIBRARY)) -ldl -lrt -o $@

$(OUT)/objects/%.o: %.cpp Makefile
	@mkdir -p $(@D)
	$(CXX) $(FLAGS) $(OPTIMISE) -MMD -MP -c $< -o $@

-include $(OBJECTS:.o=.d)
