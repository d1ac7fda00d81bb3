// Sends a pulse past a barrier until the field has died away, draws it, and prints the barrier's insertion loss.
// Run it with: dotnet run barrier.cs
#:project ../src/Fdtd.Plots
#:property PublishAot=false

using Fdtd.Core.Analysis;
using Fdtd.Plots;
using Fdtd.Scenes;
using Fdtd.Scenes.Building;

var scene = new SceneBuilder
{
    Domain = { Size = (4.0, 3.0) },
    Grid = { MaxFrequency = 2000, PointsPerWavelength = 16 },
    Input = { Pulse = 600 },
    Output = { SampleRate = 48000 },
    Rotors = [new() { Center = (1.0, 1.0) }],
    Mics = [new() { Name = "behind", Position = (3.0, 1.0) }],
};
float[] free = Record("free");
scene.Walls.Add(new() { Points = [(2.0, 0.3), (2.0, 1.7)], Material = "rigid" });
float[] shaded = Record("barrier");

foreach (double hz in new[] { 250, 500, 1000 })
{
    var ratio = Measure.FourierTransform(free, 48000, hz) / Measure.FourierTransform(shaded, 48000, hz);
    Console.WriteLine($"{hz,5} Hz: {20 * Math.Log10(ratio.Magnitude),5:0.0} dB");
}

float[] Record(string name)
{
    using var simulation = new Simulation(scene.Build());
    simulation.RunTo(0.006);
    Picture.Field(simulation.Pressure()).Save($"out/{name}.png");

    double loud = simulation.Pressure().Rms();
    bool isQuiet = simulation.RunUntil(() => simulation.Pressure().Rms() < loud / 1000, limitSeconds: 0.5);
    Console.WriteLine($"{(isQuiet ? "60 dB down" : "Still ringing")} after {simulation.TimeSeconds:0.000} s.");
    return simulation.Mic("behind").ToArray();
}
