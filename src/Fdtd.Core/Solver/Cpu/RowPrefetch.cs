using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Fdtd.Core.Solver.Cpu;

/// <summary>Fetches the rows that a sweep will meet next, a few cache lines with each step.</summary>
/// <remarks>
/// Only a strip's first step meets new rows, and they lie in another core's cache or in main memory. Left to the
/// hardware they come in one burst, while nothing is computed.
/// </remarks>
internal unsafe struct RowPrefetch
{
    private const int LineFloats = 16;

    private readonly nint floatsPerStep;
    private readonly float* end;
    private float* next;

    /// <summary>Spreads the prefetching of a range of rows evenly over a number of steps.</summary>
    public RowPrefetch(float* array, nint floatsPerRow, int firstRow, int endRow, int steps)
    {
        next = array + (firstRow * floatsPerRow);
        end = array + (endRow * floatsPerRow);
        floatsPerStep = ((endRow - firstRow) * floatsPerRow / steps) + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step()
    {
        float* stop = next + floatsPerStep < end ? next + floatsPerStep : end;
        for (; Sse.IsSupported && next < stop; next += LineFloats)
        {
            Sse.Prefetch1(next);
        }
    }
}
