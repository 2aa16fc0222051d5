#pragma once

namespace rltasl {

/// While it lives, its thread cuts a Number short only if that is too long for a certificate.
class LongFractions {
  public:
    LongFractions();
    LongFractions(const LongFractions&) = delete;
    LongFractions& operator=(const LongFractions&) = delete;
    ~LongFractions();

  private:
    long bits_before_;
};

}  // namespace rltasl
