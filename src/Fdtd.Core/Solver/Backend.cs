namespace Fdtd.Core.Solver;

/// <summary>A processor on which the wave equation can be stepped.</summary>
public abstract class Backend : IDisposable
{
    private protected Backend()
    {
    }

    /// <summary>The kind of back end, such as <c>cpu</c> or <c>cuda</c>.</summary>
    public abstract string Name { get; }

    /// <summary>The device and how it is used, for people to read.</summary>
    public abstract string Device { get; }

    /// <summary>
    /// For a back end that chooses a processor by timing: its choice for each size of grid. A run stores these and puts
    /// them back when it resumes, so that it keeps its bits.
    /// </summary>
    internal virtual Dictionary<string, string>? Choices => null;

    /// <summary>How many more devices may be there for work that can go side by side.</summary>
    internal virtual int SpareDevices => 0;

    /// <summary>Releases the device. Dispose of the models that use it first.</summary>
    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    /// <summary>Sets up a field at rest. Several may be alive at once, and are used one at a time.</summary>
    /// <exception cref="InputException">The problem does not fit the device.</exception>
    internal abstract IField Load(DiscreteProblem problem);

    /// <summary>Opens one of them, from any thread, or gives null if none is free.</summary>
    internal virtual Backend? OpenSpareDevice() => null;

    private protected virtual void Release()
    {
    }
}
