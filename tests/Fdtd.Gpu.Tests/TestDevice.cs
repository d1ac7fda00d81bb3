using Fdtd.Core.Solver;
using Fdtd.Gpu.Devices;
using Fdtd.Gpu.Stepping;

namespace Fdtd.Gpu.Tests;

/// <summary>A device that a collection of tests shares, so that its kernels are compiled once.</summary>
public abstract class TestDevice : IDisposable
{
    private readonly string name;
    private Backend? opened;

    private protected TestDevice(string name) => this.name = name;

    /// <summary>
    /// The back end as a user gets it. A test that asks for it is skipped if there is no such device.
    /// </summary>
    internal Backend Backend
    {
        get
        {
            if (Driver is { } driver && driver.Devices.All(device => device.Obstacle is not null))
            {
                Assert.Skip(driver.Absence ?? driver.Devices[0].Obstacle!);
            }

            return opened ??= Backends.Open(name, threads: 0, Assert.Fail);
        }
    }

    internal GpuDevice Hardware => ((GpuBackend)((Backend as DeviceBackend)?.Gpu ?? Backend)).Hardware;

    private protected virtual DriverReport? Driver => null;

    public void Dispose()
    {
        opened?.Dispose();
        Release();
        GC.SuppressFinalize(this);
    }

    /// <summary>A back end that uses just one plan. It borrows the device, so it is not disposed of.</summary>
    internal GpuBackend With(LaunchPlan plan) => new(Hardware, [plan]);

    private protected virtual void Release()
    {
    }
}

[CollectionDefinition(nameof(Emulator))]
public sealed class Emulator() : TestDevice("ilgpu-cpu"), ICollectionFixture<Emulator>
{
    private readonly Lazy<FaultyDevice> faulty = new(() => new FaultyDevice());

    /// <summary>A second emulator that a test may break, with no fault left from the test before.</summary>
    internal FaultyDevice Mended()
    {
        FaultyDevice device = faulty.Value;
        device.ClaimedBytes = device.TrueBytes = device.BufferBytes = long.MaxValue;
        (device.Waits, device.FailsAtWait) = (0, int.MaxValue);
        device.HasFailed = false;
        device.Miscalculate(tiles: false, steps: false);
        return device;
    }

    private protected override void Release()
    {
        if (faulty.IsValueCreated)
        {
            faulty.Value.Dispose();
        }
    }
}

[CollectionDefinition(nameof(OpenClDevice))]
public sealed class OpenClDevice() : TestDevice("opencl"), ICollectionFixture<OpenClDevice>
{
    private protected override DriverReport Driver => DeviceCatalog.Installed.OpenCl;
}

[CollectionDefinition(nameof(CudaCard))]
public sealed class CudaCard() : TestDevice("cuda"), ICollectionFixture<CudaCard>
{
    private protected override DriverReport Driver => DeviceCatalog.Installed.Cuda;
}
