using Fdtd.Core.Controls;
using Fdtd.Core.Description;
using Fdtd.Core.Motion;

namespace Fdtd.Core.Empirical.Parts;

/// <summary>
/// A scene read as a Leslie: which rotor is the horn, which the drum, and who hears them. A scene with only one
/// rotor has it play both parts, so that the whole band turns as it does in the wave solver.
/// </summary>
internal sealed class HornAndDrum
{
    private readonly Scene scene;

    public HornAndDrum(Scene scene)
    {
        if (scene.Rotors.IsEmpty)
        {
            throw new InputException("An empirical model needs a scene with a rotor. Add a [[rotors]] entry.");
        }

        this.scene = scene;
        int? First(Band band, int except = -1) => Enumerable.Range(0, scene.Rotors.Length)
            .Where(i => i != except && scene.Rotors[i].Band == band)
            .OrderBy(i => scene.Rotors[i].Motor.ConstantRpm == 0)
            .Cast<int?>()
            .FirstOrDefault();
        HornIndex = First(Band.High) ?? First(Band.Full) ?? 0;
        DrumIndex = First(Band.Low, except: HornIndex) ?? HornIndex;
        (Horn, Drum) = (AtFirstSource(HornIndex), AtFirstSource(DrumIndex));
        Listeners =
        [
            .. scene.Mics.Select(m =>
                new Listener(m.Name, m.Position, m.Compartment == Horn.Compartment, m.Compartment == Drum.Compartment)),
        ];
    }

    public int HornIndex { get; }

    public int DrumIndex { get; }

    public Rotor Horn { get; }

    public Rotor Drum { get; }

    /// <summary>The scene's mics, each hearing the rotors in its own compartment.</summary>
    public IReadOnlyList<Listener> Listeners { get; init; }

    public Sightline[] HornSightlines => Sightlines(Horn, listener => listener.HearsHorn);

    public Sightline[] DrumSightlines => Sightlines(Drum, listener => listener.HearsDrum);

    /// <summary>The mean direction of the horn's listeners, or that of the first if their directions cancel.</summary>
    public double FrontRadians
    {
        get
        {
            double[] bearings = [.. HornSightlines.Select(line => line.BearingRadians)];
            var sum = new Point(bearings.Sum(Math.Cos), bearings.Sum(Math.Sin));
            return sum.Length > 1e-6 ? sum.AngleRadians : bearings.FirstOrDefault();
        }
    }

    public SteeredMotor HornMotor(ControlPanel panel) => Motor(panel, "horn", Horn, HornIndex);

    public SteeredMotor DrumMotor(ControlPanel panel) => Motor(panel, "drum", Drum, DrumIndex);

    /// <summary>Where walls turn round a source on the axis, as a drum does, its sound leaves at their rim.</summary>
    public double RadiusOf(int index, Source source)
    {
        Rotor rotor = scene.Rotors[index];
        double radius = source.RadiusMetres ?? rotor.RadiusMetres;
        return radius > 0 ? radius : scene.Walls.Where(wall => wall.Rotor == index).SelectMany(wall => wall.Paths)
            .SelectMany(path => path).Select(point => (point - rotor.Center).Length).Append(0).Max();
    }

    /// <summary>The rotor with the radius and the angle of its first source, which stands for all of them.</summary>
    private Rotor AtFirstSource(int index)
    {
        Rotor rotor = scene.Rotors[index];
        Source first = rotor.Sources[0];
        return rotor with
        {
            RadiusMetres = RadiusOf(index, first),
            StartAngleRadians = rotor.StartAngleRadians + first.OffsetRadians,
            Motor = rotor.Motor with { StopAngleRadians = rotor.Motor.StopAngleRadians + first.OffsetRadians },
        };
    }

    private SteeredMotor Motor(ControlPanel panel, string part, Rotor rotor, int index) => new(
        new RotorMotion(rotor, index, scene.SpeedChanges),
        panel.Add($"{part}_rpm"),
        panel.Add($"{part}_spin_up"),
        panel.Add($"{part}_spin_down"));

    private Sightline[] Sightlines(Rotor rotor, Func<Listener, bool> hears) =>
    [
        .. Listeners.Index().Where(entry => hears(entry.Item)).Select(entry =>
        {
            Point offset = entry.Item.Position - rotor.Center;
            return new Sightline(entry.Index, offset.Length, offset.AngleRadians);
        }),
    ];
}
