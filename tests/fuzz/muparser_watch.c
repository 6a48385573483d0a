/* The grammar must catch whatever muParser would, so any error of muParser's is a failure. The
 * linker sends the library's calls of mupError here. A message would not do as the sign of one,
 * since messages quote the input. */
#include "harness.h"

#include <muParserDLL.h>

muBool_t real_error(muParserHandle_t parser) __asm__("__real_mupError");
muBool_t watched_error(muParserHandle_t parser) __asm__("__wrap_mupError");

muBool_t watched_error(muParserHandle_t parser) {
    REQUIRE(!real_error(parser));
    return false;
}
