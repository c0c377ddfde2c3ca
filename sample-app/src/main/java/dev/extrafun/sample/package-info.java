/** A small order desk that uses each feature of extrafun as an application would. */
@NullMarked
package dev.extrafun.sample;

import org.jspecify.annotations.NullMarked;
