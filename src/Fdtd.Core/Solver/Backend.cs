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

    /// <summary>Releases the device. Dispose of the models that use it first.</summary>
    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    /// <summary>Sets up a field at rest. Several may be alive at once, and are used one at a time.</summary>
    /// <exception cref="InputException">The problem does not fit the device.</exception>
    internal abstract IField Load(DiscreteProblem problem);

    private protected virtual void Release()
    {
    }
}
