/** Makes plans, and holds their memory between runs. Not part of the API. */
@NullMarked
package dev.redblue.runtime.internal.plan;

import org.jspecify.annotations.NullMarked;
