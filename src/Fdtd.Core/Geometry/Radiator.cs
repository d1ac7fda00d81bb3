using Fdtd.Core.Description;
using MathNet.Numerics.Integration;

namespace Fdtd.Core.Geometry;

/// <summary>Weight · δ(x − position) plus its derivative with respect to the position along Gradient.</summary>
/// <param name="Offset">The position relative to the component's centre, at angle 0.</param>
/// <param name="Weight">The monopole's strength.</param>
/// <param name="Gradient">The dipole's direction, times its weight.</param>
internal readonly record struct RadiatingPoint(Point Offset, double Weight, Point Gradient);

/// <summary>Points that share one signal and turn together about a centre.</summary>
/// <param name="Center">A rotor's axis, or a mic's position.</param>
/// <param name="Points">The points at angle 0. Those of a mic never turn.</param>
/// <param name="CornerHz">If given, the signal is filtered by c / (s + 2π CornerHz).</param>
internal sealed record Component(Point Center, RadiatingPoint[] Points, double? CornerHz)
{
    public double OutermostRadiusMetres { get; } = Points.Max(point => point.Offset.Length);

    /// <summary>Whether it is spread by the wide <see cref="WindowedSinc"/>, where the walls leave room.</summary>
    public bool IsWide { get; init; }
}

/// <summary>Builds sources and mics from monopoles and dipoles. By reciprocity one description serves both.</summary>
/// <remarks>
/// Far away, a dipole adds (s/c) cos φ. Behind the filter that is cos φ · s / (s + ω₀), so a mouth of width w radiates
/// <code>A(k sin φ) · (1 + β cos φ · s / (s + 2c/w))</code>
/// where A is the Fourier transform of its taper, and β sets the front-to-back ratio (1 + β) / (1 − β).
/// </remarks>
internal static class Radiator
{
    /// <summary>The corner frequency of a dipole's or a mic's leaky integrator. The leak prevents drift.</summary>
    private const double LeakHz = 10;

    /// <summary>Where the first source of a rotor is at time 0.</summary>
    public static Point StartOf(Rotor rotor) => rotor.Center + Point.Polar(
        rotor.Sources[0].RadiusMetres ?? rotor.RadiusMetres, rotor.StartAngleRadians + rotor.Sources[0].OffsetRadians);

    /// <summary>A source's mouth at time 0, from one end to the other. That of a point source has no length.</summary>
    public static Segment MouthOf(Rotor rotor, Source source)
    {
        double angle = rotor.StartAngleRadians + source.OffsetRadians;
        Point middle = rotor.Center + Point.Polar(source.RadiusMetres ?? rotor.RadiusMetres, angle);
        double width = source.Pattern is SourcePattern.Horn or SourcePattern.Piston ? source.MouthMetres : 0;
        Point half = Point.Polar(width / 2, angle + source.AimRadians).Perpendicular;
        return new Segment(middle - half, middle + half);
    }

    /// <summary>
    /// A rotor's monopoles, if any, and then its dipoles, in one component for each corner frequency.
    /// </summary>
    public static Component[] Of(Scene scene, Rotor rotor)
    {
        double speed = scene.Air.SpeedMetresPerSecond;
        double wavenumber = Math.Tau * scene.Compartments[rotor.Compartment].MaxFrequencyHz / speed;
        List<RadiatingPoint> monopoles = [];
        SortedDictionary<double, List<RadiatingPoint>> dipoles = [];
        foreach (Source source in rotor.Sources)
        {
            var position = Point.Polar(source.RadiusMetres ?? rotor.RadiusMetres, source.OffsetRadians);
            var aim = Point.Polar(1, source.OffsetRadians + source.AimRadians);
            bool hasMouth = source.Pattern is SourcePattern.Horn or SourcePattern.Piston && source.MouthMetres > 0;
            double ratio = Math.Pow(10, source.FrontToBackDb / 20);
            double dipoleShare = source.Pattern == SourcePattern.Dipole ? 1 : hasMouth ? (ratio - 1) / (ratio + 1) : 0;
            double cornerHz = hasMouth ? speed / (Math.PI * source.MouthMetres) : LeakHz;
            foreach ((double across, double weight) in hasMouth ? Mouth(source, wavenumber) : [(0, 1)])
            {
                Point offset = position + (across * aim.Perpendicular);
                if (source.Pattern != SourcePattern.Dipole)
                {
                    monopoles.Add(new RadiatingPoint(offset, source.Gain * weight, default));
                }

                if (dipoleShare != 0)
                {
                    dipoles.TryAdd(cornerHz, []);
                    dipoles[cornerHz].Add(new RadiatingPoint(offset, 0, source.Gain * weight * dipoleShare * aim));
                }
            }
        }

        Component[] filtered = [.. dipoles.Select(entry => new Component(rotor.Center, [.. entry.Value], entry.Key))];
        return monopoles.Count == 0 ? filtered : [new Component(rotor.Center, [.. monopoles], null), .. filtered];
    }

    /// <summary>
    /// A mic as a + b cos φ. Its signal is the sum of its components, each filtered after the reading.
    /// </summary>
    public static Component[] Of(Mic mic)
    {
        return mic.Pattern switch
        {
            MicPattern.Omni => [Pressure(1)],
            MicPattern.Cardioid => [Pressure(0.5), Velocity(0.5)],
            _ => [Velocity(1)],
        };

        Component Pressure(double weight) => new(mic.Position, [new(default, weight, default)], null);

        Component Velocity(double weight) =>
            new(mic.Position, [new(default, 0, Point.Polar(weight, mic.AimRadians))], LeakHz);
    }

    /// <summary>Gauss-Legendre points across a mouth, enough for a wave that grazes it. The weights sum to 1.</summary>
    private static (double Across, double Weight)[] Mouth(Source source, double wavenumber)
    {
        double half = source.MouthMetres / 2;
        var rule = new GaussLegendreRule(-1, 1, (int)(0.75 * wavenumber * half) + 5);
        return [.. rule.Abscissas.Zip(rule.Weights, (u, weight) => (
            half * u,
            source.Pattern == SourcePattern.Horn ? weight * Math.PI / 4 * double.CosPi(u / 2) : weight / 2))];
    }
}
