using System.Collections.Immutable;

namespace Fdtd.Core.Description;

internal abstract record Material(string Name);

/// <summary>
/// A medium that sound enters, as in Milner's paper. Its new pressure is multiplied by Damping each step.
/// </summary>
internal sealed record Medium(string Name, double SpeedMetresPerSecond, double Damping) : Material(Name);

/// <summary>A locally reacting surface that lets nothing through.</summary>
/// <param name="Absorption">
/// The share of energy absorbed at normal incidence: one number for all frequencies, or one for each of up to eight
/// octave bands from <see cref="FirstBandHz"/> up.
/// </param>
internal sealed record Surface(string Name, ImmutableArray<double> Absorption) : Material(Name)
{
    public const double FirstBandHz = 125;
    public const int MaxBands = 8;

    public static Surface Rigid { get; } = new("rigid", [0]);
}
