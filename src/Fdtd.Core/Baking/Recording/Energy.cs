namespace Fdtd.Core.Baking.Recording;

/// <summary>The in-band output energy of a piece of a response, for two kinds of input.</summary>
/// <param name="Pink">
/// For pink noise made flat, or white noise through the plain 2D field. It stresses the bass.
/// </param>
/// <param name="White">For white noise made flat. It stresses the treble.</param>
internal readonly record struct Energy(double Pink, double White)
{
    public static Energy operator +(Energy a, Energy b) => new(a.Pink + b.Pink, a.White + b.White);

    public static Energy Sum(IEnumerable<Energy> parts) => parts.Aggregate(default(Energy), (a, b) => a + b);

    /// <summary>The larger of the two fractions of a total; 0 if the total is 0.</summary>
    public double ShareOf(Energy whole) =>
        whole.Pink > 0 && whole.White > 0 ? Math.Max(Pink / whole.Pink, White / whole.White) : 0;
}
