using System.Numerics;
using Fdtd.Core.Description;
using Fdtd.Core.Signals;
using Fdtd.Core.Solver;
using Fdtd.Core.Verification;

namespace Fdtd.Core.Tests.Geometry;

public sealed class DirectivityTests : IDisposable
{
    private readonly CpuBackend backend = new(threads: 1);

    public void Dispose() => backend.Dispose();

    [Fact]
    public void A_horn_is_omnidirectional_at_low_frequencies()
    {
        var horn = new Source { Pattern = SourcePattern.Horn, MouthMetres = 0.05, FrontToBackDb = 12 };

        Assert.All(Radiation.Pattern(backend, horn, 200), point => Assert.InRange(point.Gain, 0.97, 1.03));
    }

    [Theory]
    [InlineData(6)]
    [InlineData(14)]
    public void A_horn_has_its_front_to_back_ratio_at_high_frequencies(double ratioDb)
    {
        var horn = new Source { Pattern = SourcePattern.Horn, MouthMetres = 0.5, FrontToBackDb = ratioDb };

        var pattern = Radiation.Pattern(backend, horn, 2500);

        Assert.Equal(ratioDb, Decibels.FromAmplitude(pattern[0].Gain / pattern[^1].Gain), tolerance: 0.5);
    }

    [Fact]
    public void A_dipole_radiates_a_cosine()
    {
        var pattern = Radiation.Pattern(backend, new Source { Pattern = SourcePattern.Dipole }, 1000);

        Assert.All(pattern, point =>
            Assert.Equal(Math.Abs(Math.Cos(point.OffAxisRadians)), point.Gain, tolerance: 0.02));
    }

    [Theory]
    [InlineData("Cardioid", 0.5, 2000)]
    [InlineData("FigureOfEight", 0, 2000)]
    [InlineData("Cardioid", 0.5, 16000)]
    public void A_mic_hears_its_pattern_in_gain_and_phase(string pattern, double omniShare, double frequencyHz)
    {
        double wavelength = Bench.SpeedMetresPerSecond / frequencyHz;
        var pulse = new PulseSignal(frequencyHz / 2);
        Point place = wavelength * new Point(9, 1);
        double[] offAxis = [0, 1, Math.PI / 2, Math.PI];
        Scene scene = Bench.Empty(wavelength * new Point(10, 2), Boundary.Pml, frequencyHz, pointsPerWavelength: 24)
            .Playing(pulse).WithStillSource(wavelength * new Point(1, 1)).WithMics(place);
        var mic = new Mic { Name = "", Position = place, Pattern = Enum.Parse<MicPattern>(pattern) };
        Mic[] aimed = Array.ConvertAll(offAxis, angle => mic with { Name = $"{angle}", AimRadians = Math.PI + angle });

        float[][] signals = Bench.Record(scene with { Mics = [.. scene.Mics, .. aimed] }, backend, 40 / frequencyHz);

        Complex[] heard = Array.ConvertAll(signals, signal => Bench.Transform(signal, frequencyHz));
        Assert.All(offAxis, (angle, index) =>
        {
            double expected = omniShare + ((1 - omniShare) * Math.Cos(angle));
            Assert.InRange(((heard[index + 1] / heard[0]) - expected).Magnitude, 0, 0.025);
        });
    }

    [Fact]
    public void Two_sources_on_a_rotor_sound_like_two_rotors()
    {
        var horn = new Source { Pattern = SourcePattern.Horn, MouthMetres = 0.06 };
        var motor = new Motor { ConstantRpm = 400 };
        var rotor = new Rotor { Center = new Point(0.3, 0.3), RadiusMetres = 0.15, Clockwise = true, Motor = motor };
        Scene air = Bench.Empty(new Point(0.8, 0.6), Boundary.Pml, pointsPerWavelength: 12)
            .Playing(new ToneSignal(1500, 1, [])).WithMics(new Point(0.7, 0.4));
        Source secondHorn = horn with { OffsetRadians = 2, RadiusMetres = 0.1, Gain = -1 };
        Rotor secondRotor = rotor with { Sources = [horn], StartAngleRadians = 2, RadiusMetres = 0.1, Gain = -1 };
        Scene one = air with { Rotors = [rotor with { Sources = [horn, secondHorn] }] };
        Scene two = air with { Rotors = [rotor with { Sources = [horn] }, secondRotor] };

        double errorDb = Bench.ErrorDb(Bench.Record(one, backend, 0.1)[0], Bench.Record(two, backend, 0.1)[0]);

        Assert.InRange(errorDb, -200, -85);
    }
}
