// Changes a built-in cabinet, plays a recording through it, and shows the result's spectrum.
// Run it with: dotnet run leslie.cs [RECORDING]
#:project ../src/Fdtd.Plots
#:property PublishAot=false

using Fdtd.Core.Analysis;
using Fdtd.Plots;
using Fdtd.Scenes.Audio;
using Fdtd.Scenes.Building;
using Fdtd.Scenes.Running;

// With no recording, two seconds of a sawtooth at 110 Hz.
double Sawtooth(double t) => Enumerable.Range(1, 40).Sum(k => 0.2 * Math.Sin(Math.Tau * 110 * k * t) / k);
AudioClip dry = args is [string recording]
    ? AudioClip.Load(recording, maxSeconds: 10)
    : new AudioClip(48000, [.. Enumerable.Range(0, 96000).Select(n => (float)Sawtooth(n / 48000.0))]);
dry.Save("out/dry.wav");

SceneBuilder scene = SceneBuilder.Load("leslie-122");
scene.Input = new() { File = "out/dry.wav" };
scene.Speed = [new() { At = 0, To = "fast" }];
scene.Rotors[0].FastRpm = 360;
scene.Snapshots = new();
Runner.Run(scene.Build(), "out/leslie", new RunOptions { Overwrite = true, Warn = Console.Error.WriteLine });

AudioClip wet = AudioClip.Load("out/leslie/stereo.wav");
Picture.Spectrogram(wet, ["left", "right"], new() { MaxHz = 4000 }).Save("out/leslie.png");
PowerSpectrum spectrum = Measure.Spectrum(wet.Channels[0], wet.SampleRateHz);
for (double hz = 125; hz <= 4000; hz *= 2)
{
    Console.WriteLine($"{hz,5} Hz: {spectrum.BandLevelDb(hz / Math.Sqrt(2), hz * Math.Sqrt(2)),6:0.0} dB");
}
