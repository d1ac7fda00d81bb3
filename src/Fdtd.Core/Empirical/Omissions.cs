using Fdtd.Core.Controls;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical.Parts;

namespace Fdtd.Core.Empirical;

/// <summary>The parts of a scene that only some empirical models use.</summary>
[Flags]
internal enum EmpiricalFeatures
{
    Drive = 1,
    WallBox = 2,
    CrossoverOrder = 4,

    /// <summary>Every rotor and source turns, unless a preset replaces them, and not only a horn and a drum.</summary>
    EveryRotor = 8,
}

internal static class Omissions
{
    /// <summary>One sentence on all that the scene holds and an empirical model leaves out.</summary>
    public static string Describe(string name, EmpiricalFeatures features, Scene scene)
    {
        var cabinet = new HornAndDrum(scene);
        bool whirls = features.HasFlag(EmpiricalFeatures.EveryRotor);
        bool preset = whirls && new ControlPanel(name, ControlCatalog.Pecquais, scene).Word("preset") != "scene";
        bool hasOwnSlope = whirls
            || (!features.HasFlag(EmpiricalFeatures.CrossoverOrder) && scene.Chain.CrossoverOrder != 2);
        bool Plays(int rotor) => rotor == cabinet.HornIndex || (whirls ? !preset : rotor == cabinet.DrumIndex);
        bool IsHeard(Mic mic) => mic.Compartment == cabinet.Drum.Compartment
            || scene.Rotors.Where((_, rotor) => Plays(rotor)).Any(rotor => rotor.Compartment == mic.Compartment);
        Source[] sources = [.. scene.Rotors.SelectMany(rotor => rotor.Sources)];

        (bool Applies, string What)[] omissions =
        [
            (true, "the grid and its boundary"),
            (!scene.Walls.IsEmpty, features.HasFlag(EmpiricalFeatures.WallBox)
                ? "the walls, apart from a box round the horn"
                : "the walls"),
            (scene.Air.Absorbs, "air absorption"),
            (scene.Input.Spectrum == InputSpectrum.Line, "the line spectrum"),
            (scene.Chain.Drive > 0 && !features.HasFlag(EmpiricalFeatures.Drive), "the drive"),
            (hasOwnSlope && scene.Rotors.Any(rotor => rotor.Band != Band.Full), "the crossover's order"),
            (scene.Rotors.Any(rotor => !rotor.Eq.IsEmpty), "the rotors' EQ"),
            (scene.Rotors.Any(rotor => rotor.Gain != 1), "the rotors' gains"),
            (preset, "the horn's radius, start angle and ramps, which the preset sets"),
            (sources.Any(source => source.Pattern != SourcePattern.Omni), "the sources' patterns"),
            ((preset || !whirls) && sources.Length > scene.Rotors.Length, "a rotor's sources after its first"),
            (scene.Mics.Any(mic => mic.Pattern != MicPattern.Omni), "the mics' patterns"),
            (whirls, "the mics' distances"),
            (!scene.Snapshots.TimesSeconds.IsEmpty, "snapshots (it has no pressure field)"),
            .. scene.Rotors.Select((rotor, i) => (!Plays(i), $"rotor {(rotor.Name == "" ? i : $"'{rotor.Name}'")}")),
            .. scene.Mics.Select(mic => (!IsHeard(mic), $"mic '{mic.Name}', which stays silent")),
        ];
        return $"{name} ignores {string.Join("; ", omissions.Where(o => o.Applies).Select(o => o.What))}.";
    }
}
