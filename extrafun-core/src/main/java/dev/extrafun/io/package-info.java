/** Path names, directory trees and text files. */
@NullMarked
package dev.extrafun.io;

import org.jspecify.annotations.NullMarked;
