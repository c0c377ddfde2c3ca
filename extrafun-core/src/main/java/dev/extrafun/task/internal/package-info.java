/** What the starter's integrations need to know about limits. It is no API, and may change in any release. */
@NullMarked
package dev.extrafun.task.internal;

import org.jspecify.annotations.NullMarked;
