using Fdtd.Core.Description;
using Fdtd.Core.Media;

namespace Fdtd.Core.Baking;

/// <summary>
/// Estimates how long a compartment rings, without the solver. Rays from the rotors give the mean time τ for
/// which the walls hold energy, and the decay is taken to be e^(−t/τ). Rays ignore modes, so the estimate is rough.
/// </summary>
internal static class RingingTime
{
    private const int Rays = 48;
    private const int MaxIntersections = 400_000;
    private const double FaintestRay = 0.02;

    /// <summary>The factor by which the slowest modes outlast the mean decay.</summary>
    private const double ModeAllowance = 2;

    /// <summary>The time in which the walls let the energy fall to the tolerance.</summary>
    public static double Seconds(Scene scene, int compartment)
    {
        Face[] faces = FacesOf(scene, compartment);
        Rotor[] rotors = [.. scene.Rotors.Where(rotor => rotor.Compartment == compartment)];
        double metres = 0;
        for (int ray = 0; ray < Rays && rotors.Length > 0; ray++)
        {
            Rotor rotor = rotors[ray % rotors.Length];

            // Golden-angle steps avoid the few directions in which a ray would bounce to and fro for ever.
            Point start = rotor.Center + Point.Polar(rotor.RadiusMetres, Math.Tau * ray / Rays);
            metres += EnergyPathIntegral(faces, start, Point.Polar(1, 2.39996 * (ray + 0.5))) / Rays;
        }

        double nepers = -scene.Bake.ToleranceDb * Math.Log(10) / 10;
        return ModeAllowance * nepers * metres / scene.Air.SpeedMetresPerSecond;
    }

    /// <summary>∫ energy · distance, up to the ray's last reflection.</summary>
    private static double EnergyPathIntegral(Face[] faces, Point at, Point heading)
    {
        double energy = 1, metres = 0;
        int last = -1;
        for (int left = MaxIntersections / Rays; energy > FaintestRay; left -= faces.Length)
        {
            (int hit, double distance) = Nearest(faces, at, heading, last);
            if (hit < 0)
            {
                return metres;
            }

            if (left < 0)
            {
                break;
            }

            // A locally reacting surface reflects (cos φ − β) / (cos φ + β) of the amplitude.
            Point normal = 1 / faces[hit].Along.Length * faces[hit].Along.Perpendicular;
            double cosine = Math.Abs(heading.Dot(normal)), admittance = faces[hit].Admittance;
            metres += energy * distance;
            energy *= Math.Pow((cosine - admittance) / (cosine + admittance), 2);
            (at, heading, last) = (at + (distance * heading), heading - (2 * heading.Dot(normal) * normal), hit);
        }

        return metres / Math.Max(1 - energy, 1e-6);
    }

    private static (int Face, double Metres) Nearest(Face[] faces, Point at, Point heading, int skipped)
    {
        (int nearest, double metres) = (-1, double.MaxValue);
        for (int i = 0; i < faces.Length; i++)
        {
            (double x, double y) = (faces[i].From.X - at.X, faces[i].From.Y - at.Y);
            (double dx, double dy) = (faces[i].Along.X, faces[i].Along.Y);
            double cross = (heading.X * dy) - (heading.Y * dx);
            double distance = ((x * dy) - (y * dx)) / cross, share = ((x * heading.Y) - (y * heading.X)) / cross;
            if (i != skipped && distance > 1e-9 && distance < metres && share is >= 0 and <= 1)
            {
                (nearest, metres) = (i, distance);
            }
        }

        return (nearest, metres);
    }

    /// <summary>Each surface at its least absorbing band. A medium lets most sound through, and is left out.</summary>
    private static Face[] FacesOf(Scene scene, int compartment)
    {
        List<Face> faces = [];
        void Add(IReadOnlyList<Point> path, double admittance) =>
            faces.AddRange(path.Zip(path.Skip(1), (from, to) => new Face(from, to - from, admittance)));

        foreach (Wall wall in scene.Walls.Where(wall => wall.Compartment == compartment))
        {
            foreach (var path in wall.Material is Surface ? wall.Paths : [])
            {
                Add(path, Admittance.Absorbing(((Surface)wall.Material).Absorption.Min()));
            }
        }

        if (scene.Compartments[compartment] is { Boundary: Boundary.Rigid or Boundary.Dirichlet, SizeMetres: var size })
        {
            Add([default, new(size.X, 0), size, new(0, size.Y), default], admittance: 0);
        }

        return [.. faces];
    }

    private readonly record struct Face(Point From, Point Along, double Admittance);
}
