using System.Buffers.Binary;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using MathNet.Numerics.Random;

namespace McCub.Acceptance.Accuracy.Families;

/// <summary>The random numbers of one case. Each is rounded to the few digits that someone would type.</summary>
internal sealed class Dice(int seed, int number)
{
    private readonly MersenneTwister source = new(Mix(seed, number), threadSafe: false);

    /// <summary>The double that a number's first significant digits are read as.</summary>
    public static double Rounded(double value, int digits = 3) =>
        double.Parse(value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>Uniform between two bounds, in a unit.</summary>
    public double Uniform(double low, double high, double unit = 1) =>
        Rounded(unit * (low + (high - low) * source.NextDouble()));

    /// <summary>Uniform in the logarithm between two positive bounds, in a unit.</summary>
    public double LogUniform(double low, double high, double unit = 1) =>
        Rounded(unit * low * Math.Pow(high / low, source.NextDouble()));

    /// <summary>True half of the time.</summary>
    public bool Toss() => Pick(true, false);

    /// <summary>Any of the choices, all equally likely.</summary>
    public T Pick<T>(params ReadOnlySpan<T> choices) => choices[(int)(choices.Length * source.NextDouble())];

    /// <summary>A hash, so that neighbouring seeds share no cases.</summary>
    private static int Mix(int seed, int number)
    {
        var name = Encoding.ASCII.GetBytes(FormattableString.Invariant($"{seed}/{number}"));
        return BinaryPrimitives.ReadInt32LittleEndian(SHA256.HashData(name));
    }
}
