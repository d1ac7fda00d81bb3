using Fdtd.Core.Description;
using MathNet.Numerics.Integration;

namespace Fdtd.Core.Geometry.Fitted;

/// <summary>Blurs the faces of a wall with the kernel (5 / 2πa²) (1 − r²/a²)^(3/2). Lengths are in cells.</summary>
/// <remarks>
/// Across a straight face this gives a quintic step, and at a corner it keeps the wall's area. The radius a puts a zero
/// of the kernel's spectrum on the grid's own wavenumber, so a blurred wall looks the same wherever it stands between
/// nodes. The blur is then sharpened, so that a wall of four cells still seals. Blurring less instead crackles 10 to 20
/// dB more.
/// </remarks>
internal static class SmoothFace
{
    /// <summary>The fourth zero of the spherical Bessel function j₂, over 2π.</summary>
    public const double RadiusCells = 2.4692;

    private const double PeakDensity = 5 / (Math.Tau * RadiusCells * RadiusCells);

    /// <summary>
    /// Up to this blurred share of air, a place is wholly solid. The thinnest wall has less over a cell and a half.
    /// </summary>
    private const double SealedShare = 0.11;

    /// <summary>
    /// Sharpening takes a²/14 from a wall for each radian that it turns, and soft corners let a little more by.
    /// </summary>
    private const double AreaPerRadian = 0.6;

    private static readonly GaussLegendreRule Rule = new(0, 1, 6);
    private static readonly (double At, double Weight)[] GaussRule = [.. Rule.Abscissas.Zip(Rule.Weights)];

    /// <summary>b² / (b² + (1 − b)²) for a blurred share of air, stretched to b, and its slope.</summary>
    public static (double Air, double Slope) Sharpened(double blurred)
    {
        double b = Math.Clamp((blurred - SealedShare) / (1 - (2 * SealedShare)), 0, 1);
        double sum = (b * b) + ((1 - b) * (1 - b));
        return (b * b / sum, 2 * b * (1 - b) / (sum * sum) / (1 - (2 * SealedShare)));
    }

    /// <summary>
    /// What a vertex adds to the blurred share of air at a point, so that sharpening does not wear it away.
    /// </summary>
    public static double At(Vertex vertex, Point point)
    {
        double kernel = PeakDensity * Math.Pow(Rest((point - vertex.At).Dot(point - vertex.At)), 1.5);
        return -AreaPerRadian * vertex.TurnRadians * kernel;
    }

    /// <summary>What a face adds at a point, by the divergence theorem. The air is on its left.</summary>
    /// <returns>
    /// The change in the share of air from the sharp 0 or 1, and the kernel's integral along the face.
    /// </returns>
    public static (double Air, double Length) At(Segment face, Point point)
    {
        double length = face.Along.Length;
        double height = face.Along.Cross(point - face.From) / length;
        double foot = face.Along.Dot(point - face.From) / length;
        double halfChord = Math.Sqrt(Math.Max(0, (RadiusCells * RadiusCells) - (height * height)));
        (double from, double to) = (Math.Max(-foot, -halfChord), Math.Min(length - foot, halfChord));
        if (!(from < to))
        {
            return default;
        }

        double angle = Math.Atan2(height * (to - from), (height * height) + (from * to));
        double along = 0;
        foreach ((double at, double weight) in GaussRule)
        {
            double s = from + (at * (to - from));
            double squared = Math.Max((s * s) + (height * height), 1e-12);
            double rest = Rest(squared);
            double kernel = rest * Math.Sqrt(rest);
            angle -= weight * (to - from) * height / squared * (1 - (rest * kernel));
            along += weight * (to - from) * kernel;
        }

        return (-angle / Math.Tau, along * PeakDensity);
    }

    private static double Rest(double squaredCells) => Math.Max(0, 1 - (squaredCells / (RadiusCells * RadiusCells)));
}
