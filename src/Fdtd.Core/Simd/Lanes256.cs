using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Fdtd.Core.Simd;

internal readonly unsafe struct Lanes256(Vector256<float> value) : ILanes<Lanes256>
{
    public readonly Vector256<float> Value = value;

    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static int Count => 8;

    [MethodImpl(Inline)]
    public static Lanes256 operator +(Lanes256 a, Lanes256 b) => new(a.Value + b.Value);

    [MethodImpl(Inline)]
    public static Lanes256 operator -(Lanes256 a, Lanes256 b) => new(a.Value - b.Value);

    [MethodImpl(Inline)]
    public static Lanes256 operator *(Lanes256 a, Lanes256 b) => new(a.Value * b.Value);

    [MethodImpl(Inline)]
    public static Lanes256 Broadcast(float value) => new(Vector256.Create(value));

    [MethodImpl(Inline)]
    public static Lanes256 Load(float* address) => new(Vector256.Load(address));

    [MethodImpl(Inline)]
    public static void Store(float* address, Lanes256 value) => value.Value.Store(address);

    [MethodImpl(Inline)]
    public static Lanes256 MultiplyAdd(Lanes256 a, Lanes256 b, Lanes256 c) =>
        new(Vector256.MultiplyAddEstimate(a.Value, b.Value, c.Value));

    [MethodImpl(Inline)]
    public static void StoreSums(float* address, Lanes256 first, Lanes256 second) => Lanes128.StoreSums(
        address,
        new(first.Value.GetLower() + first.Value.GetUpper()),
        new(second.Value.GetLower() + second.Value.GetUpper()));

    [MethodImpl(Inline)]
    public static Lanes256 ShiftedWest(Lanes256 previous, Lanes256 current, float* address) => Load(address - 1);

    [MethodImpl(Inline)]
    public static Lanes256 ShiftedEast(Lanes256 current, Lanes256 following, float* address) => Load(address + 1);
}
