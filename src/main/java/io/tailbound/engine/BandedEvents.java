package io.tailbound.engine;

import io.tailbound.table.Events;

/** The events of a table in the heap. Each band holds those of 2^shift consecutive scenarios. */
public record BandedEvents(Events[] bands, int shift) {
  public void copy(int scenario, Events to) {
    to.addScenario(bands[scenario >> shift], inBand(scenario));
  }

  /** See {@link EventBytes#encode}. */
  public byte[] encode(int scenario) {
    return EventBytes.encode(bands[scenario >> shift], inBand(scenario));
  }

  void requireFinite(int scenario) throws BadCell {
    Events band = bands[scenario >> shift];
    int end = band.firstCell(band.firstPart(inBand(scenario) + 1));
    SparseRows.requireFinite(
        band.lines(), band.values(), band.firstCell(band.firstPart(inBand(scenario))), end);
  }

  private int inBand(int scenario) {
    return scenario & ((1 << shift) - 1);
  }
}
