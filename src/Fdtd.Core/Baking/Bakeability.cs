using Fdtd.Core.Description;

namespace Fdtd.Core.Baking;

/// <summary>Checks, before any run, whether a scene can be baked.</summary>
internal static class Bakeability
{
    /// <summary>The Mach number up to which Doppler-shifted sound stays in the band of the tolerance.</summary>
    private const double MaxMach = 1 - (1 / BakeBand.FullWeightRatio);

    /// <summary>An error prevents baking. A warning says where the result will differ from the direct one.</summary>
    public static IReadOnlyList<Finding> Check(Scene scene)
    {
        List<Finding> findings = [.. OfSources(scene)];
        if (findings.Count > 0)
        {
            return findings;
        }

        foreach (BakePlan plan in BakePlan.For(scene).Where(plan => plan.Components.Length > 0))
        {
            findings.AddRange(OfCompartment(scene, plan.Mic.Compartment));
            findings.AddRange(plan.Components.SelectMany(component => OfRotor(plan, component)));
        }

        return [.. findings.DistinctBy(finding => (finding.Key, finding.IsError))];
    }

    /// <summary>The kinds of source and of field that no grid or material would make bakeable.</summary>
    public static IEnumerable<Finding> OfSources(Scene scene)
    {
        foreach (Rotor rotor in scene.Rotors)
        {
            (string key, string? why) = rotor.Free switch
            {
                { Path: not null } => ("path", "it follows a path, and a baked source stands still or turns"),
                { PlaneWaveRadians: not null } => ("plane_wave", "it is a plane wave"),
                _ => ("", null),
            };
            if (why is not null)
            {
                yield return new Finding(
                    $"{scene.KeyOf(rotor)}.{key}",
                    $"{scene.LabelOf(rotor)} cannot be baked: {why}. To run it, use the fdtd model.");
            }
        }

        if (scene.Output.Field == SoundField.Scattered)
        {
            yield return new Finding(
                "output.field", "the scattered field cannot be baked. To run it, use the fdtd model.");
        }
    }

    private static IEnumerable<Finding> OfCompartment(Scene scene, int index)
    {
        Compartment compartment = scene.Compartments[index];
        string key = $"levels.{compartment.Name}";
        if (compartment.Injection == Injection.Nearest)
        {
            yield return new Finding(
                $"{key}.injection",
                "nearest-cell injection cannot be baked: it jumps from cell to cell, which no series in the angle " +
                "can follow. Use injection = \"sinc\", or use the fdtd model.");
        }

        bool absorbs = scene.Air.Absorbs
            || scene.Walls.Any(wall => wall.Compartment == index && Absorbs(wall.Material));
        if (compartment.Boundary is Boundary.Rigid or Boundary.Dirichlet && !absorbs)
        {
            yield return new Finding(
                $"{key}.boundary",
                "this domain cannot be baked: its edges reflect everything and nothing in it absorbs, so its sound " +
                "never decays. Add an absorbing wall, use boundary = \"pml\", or use the fdtd model.");
        }

        if (compartment.Boundary is Boundary.Clayton or Boundary.Cummings)
        {
            yield return new Finding(
                $"{key}.boundary",
                $"a {compartment.Boundary.ToString().ToLowerInvariant()} edge is not reciprocal, so the baked result " +
                "matches the direct one only down to the edge's echo. Use boundary = \"pml\" to do better.",
                IsError: false);
        }
    }

    private static IEnumerable<Finding> OfRotor(BakePlan plan, PlannedComponent component)
    {
        Scene scene = plan.Scene;
        string key = scene.KeyOf(scene.Rotors[component.Rotor]);
        if (component.Orders > BakePlan.MaxOrders)
        {
            yield return new Finding(
                $"{key}.radius",
                $"this rotor cannot be baked: it needs more than {BakePlan.MaxOrders} angular orders at mic " +
                $"'{plan.Mic.Name}'. Lower grid.max_frequency, move the mic away from its path, " +
                "or use the fdtd model.");
        }

        Motor motor = scene.Rotors[component.Rotor].Motor;
        double rpm = Math.Abs(motor.ConstantRpm ?? scene.SpeedChanges
            .Where(change => (change.Rotor ?? component.Rotor) == component.Rotor)
            .Select(change => change.Rpm ?? 0).Concat([motor.SlowRpm, motor.FastRpm]).MaxBy(Math.Abs));
        double mach = Math.Tau * rpm / 60 * component.Component.OutermostRadiusMetres / scene.Air.SpeedMetresPerSecond;
        if (mach > MaxMach)
        {
            double safeHz = BakeBand.FullWeightRatio * plan.Band.MaxFrequencyHz * Math.Max(0, 1 - mach);
            yield return new Finding(
                key,
                $"at Mach {mach:0.##}, Doppler shift takes input above {safeHz:0} Hz out of the baked band. " +
                "Raise grid.max_frequency, or use the fdtd model.",
                IsError: false);
        }
    }

    private static bool Absorbs(Material material) =>
        material is Medium { Damping: < 1 } || (material is Surface surface && surface.Absorption.Any(a => a > 0));
}
