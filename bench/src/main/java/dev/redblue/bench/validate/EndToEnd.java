package dev.redblue.bench.validate;

import dev.redblue.runtime.Prediction;
import java.util.Map;

/**
 * A prediction from arrays to arrays, beside what was measured.
 *
 * @param again the same measurement, a second or more later
 * @param regret how much longer the chosen plan took than the best of its candidates, as a share;
 *     NaN if it had no rival
 */
record EndToEnd(
    double predicted, Prediction.Range range, double measured, double again, double regret) {
  double error() {
    return predicted / measured() - 1;
  }

  boolean isInRange() {
    return range.holds(measured());
  }

  /** The error with which one measurement predicts the next. */
  double repeatError() {
    return measured / again - 1;
  }

  void addTo(Map<String, Object> fields) {
    fields.put("predictedEndToEndSeconds", predicted);
    fields.put("predictedEndToEndLow", range.low());
    fields.put("predictedEndToEndHigh", range.high());
    fields.put("endToEndSeconds", measured());
    fields.put("endToEndError", error());
    fields.put("endToEndRepeatError", repeatError());
    fields.put("regret", regret);
  }
}
