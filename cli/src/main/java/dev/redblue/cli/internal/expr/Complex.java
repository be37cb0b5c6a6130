package dev.redblue.cli.internal.expr;

/** A complex number, with the principal branches of its functions. */
record Complex(double re, double im) {
  /** Past this real part, the hyperbolic tangent is 1 to the last bit. */
  private static final double TANH_SATURATES = 20;

  /** Python and NumPy take whole powers up to this one by multiplying. */
  private static final int MULTIPLIED_POWERS = 100;

  private static final Complex ONE = new Complex(1, 0);

  boolean isZero() {
    return re == 0 && im == 0;
  }

  boolean isFinite() {
    return Double.isFinite(re) && Double.isFinite(im);
  }

  boolean isNaN() {
    return Double.isNaN(re) || Double.isNaN(im);
  }

  /** NumPy's order: by real parts, and then by imaginary parts. */
  boolean isBelow(Complex other) {
    return re < other.re || (re == other.re && im < other.im);
  }

  double abs() {
    return Math.hypot(re, im);
  }

  Complex negated() {
    return new Complex(-re, -im);
  }

  Complex times(Complex other) {
    return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
  }

  /** Smith's division, which squares nothing. */
  Complex over(Complex other) {
    if (Math.abs(other.re) >= Math.abs(other.im)) {
      double ratio = other.im / other.re;
      double scale = other.re + other.im * ratio;
      return new Complex((re + im * ratio) / scale, (im - re * ratio) / scale);
    }
    double ratio = other.re / other.im;
    double scale = other.re * ratio + other.im;
    return new Complex((re * ratio + im) / scale, (im * ratio - re) / scale);
  }

  Complex power(Complex exponent) {
    if (exponent.im == 0 && exponent.re % 1 == 0 && Math.abs(exponent.re) <= MULTIPLIED_POWERS) {
      Complex product = ONE;
      for (int i = 0; i < Math.abs(exponent.re); i++) {
        product = i == 0 ? this : product.times(this);
      }
      return exponent.re < 0 ? ONE.over(product) : product;
    }
    return isZero() && exponent.re > 0 ? new Complex(0, 0) : log().times(exponent).exp();
  }

  Complex exp() {
    double modulus = Math.exp(re);
    return new Complex(modulus * Math.cos(im), im == 0 ? im : modulus * Math.sin(im));
  }

  Complex log() {
    return new Complex(Math.log(abs()), Math.atan2(im, re));
  }

  Complex sqrt() {
    if (isZero()) {
      return new Complex(0, im);
    }
    double larger = Math.sqrt(abs() / 2 + Math.abs(re) / 2);
    double smaller = Math.abs(im) / (2 * larger);
    return new Complex(re >= 0 ? larger : smaller, Math.copySign(re >= 0 ? smaller : larger, im));
  }

  Complex sin() {
    return new Complex(Math.sin(re) * Math.cosh(im), Math.cos(re) * Math.sinh(im));
  }

  Complex cos() {
    return new Complex(Math.cos(re) * Math.cosh(im), -Math.sin(re) * Math.sinh(im));
  }

  Complex tanh() {
    if (Math.abs(re) > TANH_SATURATES) {
      return new Complex(Math.signum(re), 2 * Math.sin(2 * im) * Math.exp(-2 * Math.abs(re)));
    }
    double sinh = Math.sinh(re);
    double cos = Math.cos(im);
    double scale = sinh * sinh + cos * cos;
    return new Complex(sinh * Math.cosh(re) / scale, Math.sin(im) * cos / scale);
  }
}
