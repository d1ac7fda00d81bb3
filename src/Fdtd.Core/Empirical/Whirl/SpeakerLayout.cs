using Fdtd.Core.Controls;
using Fdtd.Core.Description;
using Fdtd.Core.Empirical.Parts;

namespace Fdtd.Core.Empirical.Whirl;

/// <summary>The loudspeakers and the crossover that a preset, the controls and the scene together define.</summary>
internal sealed record SpeakerLayout(Speaker[] Speakers, double CrossoverHz)
{
    private const double MetresPerInch = 0.0254;
    private const double DetunePercent = 4;

    public static SpeakerLayout Of(Scene scene, ControlPanel panel)
    {
        var cabinet = new HornAndDrum(scene);
        string preset = panel.Word("preset");
        double detune = (panel.Setting("detune") ?? (preset == "scene" ? 0 : DetunePercent)) / 100;
        IEnumerable<Speaker> speakers = preset switch
        {
            "japan-whirl" => Preset(cabinet, count: 3, inches: 4, armMetres: 0.03, Band.High),
            "doppler-whirl" => Preset(cabinet, count: 2, inches: 10, armMetres: 0.2, Band.Full),
            _ => scene.Rotors.SelectMany((rotor, index) => SourcesOf(cabinet, rotor, index)),
        };

        Speaker Adjusted(Speaker speaker, int index, int count) => speaker with
        {
            DiameterMetres = panel.Setting("diameter") ?? speaker.DiameterMetres,
            Rate = Math.Pow(1 + detune, index - ((count - 1) / 2.0)),
            Rotor = speaker.Rotor with
            {
                RadiusMetres = panel.Setting("arm") ?? speaker.Rotor.RadiusMetres,
                Motor = speaker.Rotor.Motor with
                {
                    WowPercent = panel.Setting("wow") ?? speaker.Rotor.Motor.WowPercent,
                    FlutterPercent = panel.Setting("flutter") ?? speaker.Rotor.Motor.FlutterPercent,
                },
            },
        };
        return new SpeakerLayout(
            [
                .. speakers.GroupBy(speaker => (speaker.Rotor.Compartment, speaker.Rotor.Band))
                    .SelectMany(group => group.Select((speaker, i) => Adjusted(speaker, i, group.Count()))),
            ],
            panel.Setting("crossover") ?? (preset == "japan-whirl" ? 900 : scene.Chain.CrossoverHz));
    }

    private static IEnumerable<Speaker> SourcesOf(HornAndDrum cabinet, Rotor rotor, int index) =>
        rotor.Sources.Where(source => source.Gain != 0).Select(source => new Speaker(
            index,
            rotor with { RadiusMetres = cabinet.RadiusOf(index, source) },
            source.OffsetRadians,
            source.MouthMetres > 0 ? source.MouthMetres : 5 * MetresPerInch,
            Rate: 1));

    /// <summary>
    /// A preset takes only the speeds from the scene's horn. Its first loudspeaker starts facing the listener, and
    /// what its loudspeakers leave out of the band stands still.
    /// </summary>
    private static IEnumerable<Speaker> Preset(
        HornAndDrum cabinet, int count, double inches, double armMetres, Band band)
    {
        // Mics in a drum's own compartment must get the bass, even from a preset that has no crossover.
        band = cabinet.Drum.Compartment == cabinet.Horn.Compartment ? band : Band.High;
        for (int i = 0; i < count; i++)
        {
            Motor motor = cabinet.Horn.Motor with
            {
                Ramp = Ramp.Exponential,
                SpinUpSeconds = 2,
                SpinDownSeconds = 2,
                WowPercent = 1,
                FlutterPercent = 0.5,
                Seed = unchecked(cabinet.Horn.Motor.Seed + i),
            };
            Rotor rotor = cabinet.Horn with
            {
                RadiusMetres = armMetres,
                StartAngleRadians = cabinet.FrontRadians,
                Band = band,
                Motor = motor,
            };
            yield return new Speaker(cabinet.HornIndex, rotor, Math.Tau * i / count, inches * MetresPerInch, Rate: 1);
        }

        if (band == Band.High)
        {
            Rotor woofer = cabinet.Drum with { Band = Band.Low, Motor = new Motor { ConstantRpm = 0 } };
            yield return new Speaker(cabinet.DrumIndex, woofer, 0, inches * MetresPerInch, Rate: 1);
        }
    }
}
