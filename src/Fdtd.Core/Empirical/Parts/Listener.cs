using Fdtd.Core.Description;

namespace Fdtd.Core.Empirical.Parts;

/// <summary>One output of a model: a point, and which rotors it hears.</summary>
internal sealed record Listener(string Name, Point Position, bool HearsHorn, bool HearsDrum);

/// <summary>Where a listener is, seen from a rotor's centre.</summary>
internal readonly record struct Sightline(int Output, double DistanceMetres, double BearingRadians)
{
    /// <summary>The distance to a point on the rotor, given the cosine of its angle from this line.</summary>
    public double DistanceFrom(double radiusMetres, double cosine)
    {
        double along = DistanceMetres - radiusMetres;
        return Math.Sqrt((along * along) + (2 * DistanceMetres * radiusMetres * (1 - cosine)));
    }
}
