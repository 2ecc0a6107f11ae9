namespace ExplicitCheck.Symbolic;

/// <summary>
/// An integer that depends on the state: a diagram per bit, lowest first, in two's complement if it can be negative.
/// Each result is as wide as its bounds need, so arithmetic is exact. Where a value breaks its bounds (a fault, or a code
/// that no value has) the bits mean nothing.
/// </summary>
internal sealed class Word
{
    private readonly BddManager manager;
    private readonly Bdd[] bits;

    /// <param name="bit">Called once for each place, from the lowest up.</param>
    private Word(BddManager manager, Int128 low, Int128 high, Func<int, Bdd> bit)
    {
        (this.manager, Low, High) = (manager, low, high);
        bits = new Bdd[low < 0 ? 1 + Math.Max(Length(~low), Length(Int128.Max(high, 0))) : Length(high)];
        for (int i = 0; i < bits.Length; i++)
        {
            bits[i] = low == high ? manager.Constant(((low >> i) & 1) != 0) : bit(i);
        }
    }

    public Int128 Low { get; }

    public Int128 High { get; }

    public IReadOnlyList<Bdd> Bits => bits;

    public Int128 Magnitude => Int128.Max(-Low, High);

    public Bdd IsNonZero => manager.Any(bits);

    private Bdd IsNegative => this[int.MaxValue];

    public Bdd this[int place] => place < bits.Length ? bits[place] : Low < 0 ? bits[^1] : manager.False;

    public static Word Constant(BddManager manager, Int128 value) => new(manager, value, value, _ => manager.False);

    public static Word Truth(Bdd condition) => new(condition.Manager, condition.IsTrue ? 1 : 0, condition.IsFalse ? 0 : 1, _ => condition);

    /// <summary>The value whose distance from <paramref name="low"/> the bits give.</summary>
    public static Word FromCode(BddManager manager, IReadOnlyList<Bdd> code, long low, long high) =>
        new Word(manager, 0, (Int128)high - low, i => code[i]).Plus(Constant(manager, low));

    public static Word Select(Bdd condition, Word then, Word otherwise) =>
        condition.IsTrue ? then
        : condition.IsFalse ? otherwise
        : new(then.manager, Int128.Min(then.Low, otherwise.Low), Int128.Max(then.High, otherwise.High), i => condition.Select(then[i], otherwise[i]));

    /// <summary>The same value, wherever it lies within the bounds.</summary>
    public Word Narrow(Int128 low, Int128 high) =>
        low <= Low && High <= high ? this : new(manager, Int128.Clamp(Low, low, high), Int128.Clamp(High, low, high), i => this[i]);

    public Word Plus(Word other) => other.bits.Length == 0 ? this : Add(other, isSubtraction: false, Low + other.Low, High + other.High);

    public Word Minus(Word other) => other.bits.Length == 0 ? this : Add(other, isSubtraction: true, Low - other.High, High - other.Low);

    public Word Times(Word other)
    {
        if (Low == High && other.Low != other.High)
        {
            return other.Times(this);
        }

        Int128[] corners = [Low * other.Low, Low * other.High, High * other.Low, High * other.High];
        (Int128 low, Int128 high) = (corners.Min(), corners.Max());

        // Partial sums may leave the bounds, but they are right modulo the width, and the last one is inside.
        var product = new Word(manager, low, high, _ => manager.False);
        for (int shift = 0; shift < product.bits.Length; shift++)
        {
            if (!other[shift].IsFalse)
            {
                product =
                    product.Add(new Word(manager, low, high, i => i < shift ? manager.False : this[i - shift] & other[shift]), isSubtraction: false, low, high);
            }
        }

        return product;
    }

    /// <summary>As in C#: the quotient is rounded towards zero, and the remainder has the sign of the dividend.</summary>
    public (Word Quotient, Word Remainder) DividedBy(Word other)
    {
        Word dividend = NegatedIf(IsNegative).Narrow(0, Magnitude), divisor = other.NegatedIf(other.IsNegative).Narrow(0, other.Magnitude);
        Word rest = Constant(manager, 0);
        var digits = new Bdd[dividend.bits.Length];
        for (int place = digits.Length - 1; place >= 0; place--)
        {
            var shifted = new Word(manager, 0, (2 * rest.High) + 1, i => i == 0 ? dividend[place] : rest[i - 1]);
            digits[place] = !shifted.IsLessThan(divisor);
            rest = Select(digits[place], shifted.Minus(divisor), shifted).Narrow(0, Int128.Clamp(divisor.High - 1, 0, dividend.High));
        }

        var quotient = new Word(manager, 0, dividend.High / Int128.Max(divisor.Low, 1), i => digits[i]);
        return (quotient.NegatedIf(IsNegative ^ other.IsNegative), rest.NegatedIf(IsNegative));
    }

    public Bdd IsEqualTo(Word other)
    {
        Bdd equal = manager.Constant(Low <= other.High && other.Low <= High);
        for (int i = 0; i <= Math.Max(bits.Length, other.bits.Length) && !equal.IsFalse; i++)
        {
            equal -= this[i] ^ other[i];
        }

        return equal;
    }

    public Bdd IsLessThan(Word other)
    {
        if (High < other.Low || Low >= other.High)
        {
            return manager.Constant(High < other.Low);
        }

        Bdd less = manager.False;
        for (int i = 0; i < Math.Max(bits.Length, other.bits.Length); i++)
        {
            less = (this[i] ^ other[i]).Select(other[i], less);
        }

        return (IsNegative ^ other.IsNegative).Select(IsNegative, less);
    }

    public Bdd IsOutside(long low, long high) => IsLessThan(Constant(manager, low)) | Constant(manager, high).IsLessThan(this);

    private static int Length(Int128 natural) => 128 - (int)Int128.LeadingZeroCount(natural);

    private Word NegatedIf(Bdd condition) => condition.IsFalse ? this : Select(condition, Constant(manager, 0).Minus(this), this);

    private Word Add(Word other, bool isSubtraction, Int128 low, Int128 high)
    {
        Bdd carry = manager.Constant(isSubtraction);
        return new Word(manager, low, high, i =>
        {
            Bdd differ = this[i] ^ (isSubtraction ? !other[i] : other[i]), sum = differ ^ carry;
            carry = differ.Select(carry, this[i]);
            return sum;
        });
    }
}
