using Fdtd.Core.Solver;

namespace Fdtd.Tests.Conformance;

/// <summary>A problem with the taps to drive it and the state to start from.</summary>
internal sealed record Trial(DiscreteProblem Problem, int Steps, SourceInjection[] Injections)
{
    /// <summary>The parts of the state that do not start at rest.</summary>
    public Dictionary<StatePart, float[]> Start { get; init; } = [];

    public IField LoadOn(Backend backend)
    {
        IField field = backend.Load(Problem);
        foreach ((StatePart part, float[] values) in Start)
        {
            field.Write(part, 0, values);
        }

        return field;
    }

    /// <summary>Takes the steps from <paramref name="first"/> on in one call, and gives their readings.</summary>
    public float[] Advance(IField field, int first, int count)
    {
        // What a back end fails to write must not pass for silence.
        float[] readings = new float[count * Problem.Receivers.Length];
        Array.Fill(readings, float.NaN);
        field.Advance(
            count, Injections.AsSpan(first * Problem.InjectionsPerStep, count * Problem.InjectionsPerStep), readings);
        return readings;
    }

    /// <summary>Takes all the steps: in calls of the given lengths, and then the rest in one.</summary>
    public Outcome RunOn(Backend backend, params int[] calls)
    {
        using IField field = LoadOn(backend);
        List<float> readings = [];
        int done = 0;
        foreach (int count in calls.Append(Steps - calls.Sum()))
        {
            readings.AddRange(Advance(field, done, count));
            done += count;
        }

        return new Outcome([.. readings], StateOf(field));
    }

    /// <summary>Takes some steps on one back end, carries the state over, and takes the rest on another.</summary>
    public Outcome RunOn(Backend first, int steps, Backend second)
    {
        using IField field = LoadOn(first);
        float[] early = Advance(field, 0, steps);
        Trial rest =
            new(Problem, Steps - steps, Injections[(steps * Problem.InjectionsPerStep)..]) { Start = StateOf(field) };
        Outcome late = rest.RunOn(second);
        return late with { Readings = [.. early, .. late.Readings] };
    }

    public Outcome RunOnReference()
    {
        using var reference = new ReferenceBackend();
        return RunOn(reference);
    }

    public Dictionary<StatePart, float[]> StateOf(IField field) => Enum.GetValues<StatePart>().ToDictionary(
        part => part,
        part =>
        {
            float[] values = new float[Problem.LengthOf(part)];
            Array.Fill(values, float.NaN);
            field.Read(part, 0, values);
            return values;
        });
}
