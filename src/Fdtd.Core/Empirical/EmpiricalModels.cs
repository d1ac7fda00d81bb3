using Fdtd.Core.Description;
using Fdtd.Core.Empirical.Parts;

namespace Fdtd.Core.Empirical;

/// <summary>The empirical models by name.</summary>
internal static class EmpiricalModels
{
    public static EmpiricalModel Create(string name, Scene scene, int sampleRateHz) => name switch
    {
        "penniman" => new PennimanModel(scene, sampleRateHz),
        "friesen" => new FriesenModel(scene, sampleRateHz),
        "wyld" => new WyldModel(scene, sampleRateHz),
        "pecquais" => new PecquaisModel(scene, sampleRateHz),
        _ => throw new InputException(
            $"There is no empirical model '{name}'. There are: {string.Join(", ", ControlCatalog.Models)}."),
    };

    /// <summary>One sentence on all that the scene holds and the model leaves out.</summary>
    public static string Ignored(string name, Scene scene)
    {
        var cabinet = new HornAndDrum(scene);
        bool whirls = name == "pecquais";
        bool preset = whirls && new ControlPanel(name, scene).Word("preset") != "scene";
        bool hasOwnSlope = whirls || (name != "wyld" && scene.Chain.CrossoverOrder != 2);
        bool Plays(int rotor) => rotor == cabinet.HornIndex || (whirls ? !preset : rotor == cabinet.DrumIndex);
        bool IsHeard(Mic mic) => mic.Compartment == cabinet.Drum.Compartment
            || scene.Rotors.Where((_, rotor) => Plays(rotor)).Any(rotor => rotor.Compartment == mic.Compartment);
        Source[] sources = [.. scene.Rotors.SelectMany(rotor => rotor.Sources)];

        (bool Applies, string What)[] omissions =
        [
            (true, "the grid and its boundary"),
            (!scene.Walls.IsEmpty, name == "friesen" ? "the walls, apart from a box round the horn" : "the walls"),
            (scene.Air.Absorbs, "air absorption"),
            (scene.Input.Spectrum == InputSpectrum.Line, "the line spectrum"),
            (scene.Chain.Drive > 0 && name != "penniman", "the drive"),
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
