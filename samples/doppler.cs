// Builds a turning source in code, simulates it, and measures its Doppler shift. Run it with: dotnet run doppler.cs
#:project ../src/Fdtd.Scenes
#:property PublishAot=false

using Fdtd.Core.Analysis;
using Fdtd.Scenes;
using Fdtd.Scenes.Building;

const double Radius = 0.15, Rpm = 400, SoundSpeed = 343;
var scene = new SceneBuilder
{
    Domain = { Size = (2.0, 1.0) },
    Grid = { MaxFrequency = 1200, PointsPerWavelength = 20 },
    Air = { Speed = SoundSpeed },
    Input = { Tone = 880, Length = 1 },
    Rotors = [new() { Center = (0.4, 0.5), Radius = Radius, Rpm = Rpm }],
    Mics = [new() { Name = "far", Position = (1.8, 0.5) }],
};
scene.Save("out/doppler.toml");

using var simulation = new Simulation(scene.Build());
simulation.RunTo(1.0);
simulation.Audio().Save("out/doppler.wav");

ModulationSummary heard = Measure.Modulation(simulation.Mic("far"), simulation.SampleRateHz, toneHz: 880);
Console.WriteLine($"{60 * heard.RotationHz:0} rpm, with a Doppler shift of {heard.FmPercent:0.00} %.");
double mach = Math.Tau * Rpm / 60 * Radius / SoundSpeed;
Console.WriteLine($"The source moves at {100 * mach:0.00} % of the speed of sound.");
