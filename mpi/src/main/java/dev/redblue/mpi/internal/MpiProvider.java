package dev.redblue.mpi.internal;

import dev.redblue.runtime.support.Network;
import dev.redblue.scheduler.InputException;
import java.util.Optional;

/** Joins the MPI job that a launcher has started. */
public final class MpiProvider implements Network.Provider {
  /** For the service loader. */
  public MpiProvider() {}

  @Override
  public Network join() {
    Launch launch = new Launch(System.getenv());
    MpiNetwork network = new MpiNetwork(MpiLibrary.load(launch));
    Optional<String> mistake = launch.mistake(network.processes(), network.describe());
    if (mistake.isPresent()) {
      network.leave();
      throw new InputException(mistake.get());
    }
    return network;
  }
}
