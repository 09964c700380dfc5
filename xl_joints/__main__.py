from xl_joints.cli import main

if __name__ == "__main__":
    main()
