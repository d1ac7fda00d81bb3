using System.Diagnostics;
using System.Text;

namespace Fdtd.Gpu.Kernels;

/// <summary>Catches a driver's compile log on this thread. ILGPU sends it only to <see cref="Trace"/>.</summary>
internal sealed class CompileLog : TraceListener
{
    private const int MaxLength = 2000;

    private readonly int thread = Environment.CurrentManagedThreadId;
    private readonly StringBuilder text = new();

    public CompileLog() => Trace.Listeners.Add(this);

    /// <summary>The start of the log, where the first error is.</summary>
    public string Text => text.ToString(0, Math.Min(text.Length, MaxLength)).Trim();

    public override void Write(string? message)
    {
        if (Environment.CurrentManagedThreadId == thread)
        {
            // CUDA's log comes with the unused rest of its buffer.
            text.Append(message?.Split('\0')[0]);
        }
    }

    public override void WriteLine(string? message)
    {
        Write(message);
        Write("\n");
    }

    protected override void Dispose(bool disposing)
    {
        Trace.Listeners.Remove(this);
        base.Dispose(disposing);
    }
}
