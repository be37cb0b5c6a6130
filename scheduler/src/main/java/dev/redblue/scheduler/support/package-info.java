/**
 * What RedBlue's other modules share with this one. Not part of the API: anything here may change
 * in any release.
 */
@NullMarked
package dev.redblue.scheduler.support;

import org.jspecify.annotations.NullMarked;
