package dev.redblue.runtime.support;

import java.lang.foreign.MemorySegment;

/**
 * The transport between the processes of a job. Any thread may use it, no call waits, and a failure
 * of the transport ends the job. Buffers are native, a multiple of 8 bytes long, and must stay
 * until their request is done. Requests advance only while some thread asks for one.
 */
public interface Network {
  /** What the module of a transport offers to the {@link java.util.ServiceLoader}. */
  interface Provider {
    /** Joins the job that a launcher has started. A process can do that once. */
    Network join();
  }

  /** A transfer under way. */
  interface Request {
    /** Whether it is over. */
    boolean isDone();
  }

  /** This process's number, from 0. */
  int process();

  /** How many there are. */
  int processes();

  /** The transport's name and version. */
  String describe();

  /** Sends in the order of the calls. It is done only once the peer has asked for it. */
  Request send(MemorySegment buffer, int peer, int tag);

  /** Receives the peer's next message with the tag. */
  Request receive(MemorySegment buffer, int peer, int tag);

  /** Copies the root's buffer to all others. Every process must call it. */
  Request broadcast(MemorySegment buffer, int root);

  /** Gives each process the buffers of all, one after another. Every process must call it. */
  Request allGather(MemorySegment own, MemorySegment all);

  /** Does work in which a native library uses the transport, while no other thread does. */
  void exclusively(Runnable work);

  /** Ends every process of the job at once. */
  void abort(int status);

  /** Leaves the job in order. Every process must call it, with no request under way. */
  void leave();
}
