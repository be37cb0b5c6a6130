package dev.redblue.runtime.internal.cluster;

import dev.redblue.runtime.internal.compile.AddressMap;
import dev.redblue.scheduler.support.IntList;

/** Values that go from their home to another process together. */
final class Message {
  final int from;
  final int to;
  final int stretch;

  /** The superstep of its first load. All of its values are saved by then. */
  final int superstep;

  final IntList values = new IntList();

  /** The doubles that its receiver was sent before it. */
  final long sentBefore;

  int doubles;
  int loads;

  /** The supersteps of its last save and its last load. */
  int readySuperstep = AddressMap.BEFORE;

  int lastSuperstep;

  /** Its number among its sender's messages, and among its receiver's. */
  int sendIndex;

  int receiveIndex;

  /** The number of the receiver's latest message when this one is last read. */
  int outlives;

  Message(int from, int to, Access firstLoad, long sentBefore) {
    this.from = from;
    this.to = to;
    this.sentBefore = sentBefore;
    stretch = firstLoad.stretch();
    superstep = firstLoad.superstep();
  }
}
